import { type Draft, invalidField, MAX_EXTERNAL_ID_CHARACTERS } from '#domain';
import { decodeJson } from '../../platform/input/decode.js';
import { Ignored, NumberOrText, Text } from '../../platform/input/fields.js';
import { parse } from '../../platform/input/parse.js';

const STORED = '/app/enviar/notificacion';
const TRANSIENT = '/app/enviar/evento';

const optional = true;

const SetByHub = (): PropertyDecorator => Ignored('the hub and the credential decide it.');

class SendBody {
  @Text({ description: "A user's email, id or external id.", max: MAX_EXTERNAL_ID_CHARACTERS })
  destinatario!: string;
  @Text({ description: 'The title.', verbatim: true }) asunto!: string;
  @Text({ description: 'The message.', verbatim: true, keepEmpty: true, optional }) cuerpo?: string;
  @NumberOrText({ description: 'Kept in `data`.', optional }) idVacante?: number | string;

  @SetByHub() id?: never;
  @SetByHub() fechaEnvio?: never;
  @SetByHub() remitente?: never;
  @SetByHub() idRemitente?: never;
  @SetByHub() nameRemitente?: never;
  @SetByHub() isVisible?: never;
  @SetByHub() estadoEnvio?: never;
}

export function draftOf(destination: string, body: Buffer): Draft {
  if (destination !== STORED && destination !== TRANSIENT) {
    throw invalidField('destination', `must be ${STORED} or ${TRANSIENT}`);
  }
  const { destinatario, asunto, cuerpo, idVacante } = parse(SendBody, decodeJson(body, 'The body'));
  return {
    recipient: destinatario,
    title: asunto,
    message: cuerpo,
    data: idVacante === undefined ? {} : { idVacante },
    transient: destination === TRANSIENT,
  };
}

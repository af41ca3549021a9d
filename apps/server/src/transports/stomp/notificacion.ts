import { ApiProperty } from '@nestjs/swagger';
import type { ItemState, Notification } from '#domain';
import { EXAMPLE_ID, EXAMPLE_TIME } from '../../platform/http/examples.js';

const nullable = true;

export class Notificacion {
  @ApiProperty({ example: EXAMPLE_ID }) id!: string;
  @ApiProperty({ description: 'The title.', example: 'Nueva postulación' }) asunto!: string;
  @ApiProperty({ description: 'The message.', example: 'Hay un candidato.' }) cuerpo!: string;
  @ApiProperty({ format: 'date-time', example: EXAMPLE_TIME }) fechaEnvio!: string;
  @ApiProperty({ type: String, nullable, example: 'recruiter@example.com' }) destinatario!:
    string | null;
  @ApiProperty({ type: String, nullable, example: 'candidate@example.com' }) remitente!:
    string | null;

  @ApiProperty({ type: Number, nullable, description: "The sender's `externalId`.", example: 42 })
  idRemitente!: number | null;

  @ApiProperty({ type: String, nullable, example: 'candidate' }) nameRemitente!: string | null;

  @ApiProperty({ oneOf: [{ type: 'number' }, { type: 'string' }], nullable, example: 7 })
  idVacante!: unknown;

  @ApiProperty({ example: true }) isVisible!: boolean;
  @ApiProperty({ enum: ['ENVIADO', 'RECIBIDO'], example: 'ENVIADO' }) estadoEnvio!: string;
}

function asNumber(text: string | null | undefined): number | null {
  return /^-?\d+$/.test(text ?? '') && Number.isSafeInteger(Number(text)) ? Number(text) : null;
}

/** Hidden ones are never listed, so whatever is shown is visible. */
export function notificacionOf(
  { id, title, message, createdAt, recipientEmail, sender, data }: Notification,
  { delivered }: Pick<ItemState, 'delivered'>,
): Notificacion {
  return {
    id,
    asunto: title,
    cuerpo: message,
    fechaEnvio: createdAt,
    destinatario: recipientEmail,
    remitente: sender?.email ?? null,
    idRemitente: asNumber(sender?.externalId),
    nameRemitente: sender?.name ?? null,
    idVacante: data.idVacante ?? null,
    isVisible: true,
    estadoEnvio: delivered ? 'RECIBIDO' : 'ENVIADO',
  };
}

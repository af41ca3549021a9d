import { NotificationIds } from '../../features/inbox/inbox.dto.js';
import { FastChecked } from '../../platform/input/fast-check.js';
import { Flag, JsonObject, NumberOrText, Text, Topic } from '../../platform/input/fields.js';
import { MAX_KEY_LENGTH } from '../../features/notifications/idempotency-key.js';
import type { Ref } from '../common/frames.js';

const optional = true;

class ClientFrame {
  @Text({ description: 'What kind of frame this is.' }) type!: string;
  @NumberOrText({ description: 'Repeated in the reply, to match the two.', optional }) ref?: Ref;
}

export class AuthFrame extends ClientFrame {
  @Text({ description: 'A token or an API key.' }) token!: string;
}

export class SubscribeAllFrame extends ClientFrame {
  @Text({ description: 'The cursor to resume after.', max: 200, optional }) since?: string;
}

export class SubscribeFrame extends SubscribeAllFrame {
  @Topic({ description: 'One channel.', optional }) channel?: string;
  @Topic({ description: 'Several channels, as one stream.', listOf: 10_000, optional })
  channels?: string[];
  @Flag({ description: "The caller's inbox too.", optional }) inbox?: boolean;
}

export class UnsubscribeFrame extends ClientFrame {
  @Text({ description: 'A channel, "@inbox", or "*" for everything.' }) channel!: string;
}

@FastChecked()
export class PublishFrame extends ClientFrame {
  @JsonObject({ description: 'The same as the body of POST /api/notifications.' }) data!: object;
  @Text({ description: 'The same as that header.', max: MAX_KEY_LENGTH, optional })
  idempotencyKey?: string;
}

export class AckFrame extends ClientFrame {
  @NotificationIds(false) ids!: string[];
}

import { unescape } from 'node:querystring';
import { domainToASCII } from 'node:url';
import { Inject, Injectable, type OnApplicationShutdown } from '@nestjs/common';
import type { NodemailerError, Transporter } from 'nodemailer';
import type { Logger } from 'pino';
import type { Outcome } from '#domain';
import { LOGGER } from '../../../platform/logging/logger.js';
import { isSecureUrl } from '../../../platform/settings/oidc-settings.js';
import { Settings } from '../../../platform/settings/settings.js';
import { OutboxSettings } from '../outbox-settings.js';
import { AccessTokens } from './access-tokens.js';
import { type Letter, oneLine } from './letters.js';
import { type MailSettings, readMailSettings } from './mail-settings.js';

export const NO_MAIL_SERVER = 'SMTP_URL is not set';

/** More than one lane can take, so that a lane that hangs leaves some for the others. */
const MAX_CONNECTIONS = 8;
const IDLE_CONNECTION_MS = 10_000;

/** A submission has several steps, and each has OUTBOUND_TIMEOUT_MS. */
const STEPS = 4;

/** The replies that are about the hub's own login, and not about the message. */
const LOGIN_REPLIES = [530, 534, 535, 538];

export interface Mail extends Letter {
  /** Of its outbox row, so that it is the same on every retry. */
  id: string;
  to: string;
  unsubscribeUrl?: string;
}

/** An org's admins read the reason. They are told a reply only if it is about their message. */
function outcomeOf({ code = 'unknown error', responseCode, response }: NodemailerError): Outcome {
  if (code === 'EAUTH' || LOGIN_REPLIES.includes(responseCode ?? 0))
    return {
      is: 'retry',
      reason: `The hub could not log in to its mail server: ${responseCode ?? code}.`,
    };
  if (code !== 'EENVELOPE' && code !== 'EMESSAGE')
    return { is: 'retry', reason: `The mail server could not be used: ${responseCode ?? code}.` };
  const reason = `The mail server refused it: ${oneLine(response ?? code, 200)}`;
  return { is: (responseCode ?? 500) >= 500 ? 'failed' : 'retry', reason };
}

/** A mail program would decode what looks like an encoded word, unless that is itself encoded. */
async function subjectHeader(subject: string): Promise<string> {
  if (!subject.includes('=?')) return subject;
  return (await import('nodemailer/lib/mime-funcs')).encodeWord(subject, 'B', 52);
}

async function openTransport(
  { url, from, oauth }: MailSettings,
  timeoutMs: number,
): Promise<Transporter> {
  const { createTransport } = await import('nodemailer');
  const server = new URL(url);
  const hasLogin = server.username !== '' || oauth !== null;
  const user = unescape(server.username) || from.address;
  if (oauth) server.username = server.password = '';
  const transport = createTransport({
    url: server.href,
    pool: true,
    maxConnections: MAX_CONNECTIONS,
    maxRequeues: 1,
    idleTimeout: IDLE_CONNECTION_MS,
    connectionTimeout: timeoutMs,
    greetingTimeout: timeoutMs,
    socketTimeout: timeoutMs,
    // No password or token leaves the host in the clear.
    requireTLS: hasLogin && !isSecureUrl(`http://${server.host}`),
    ...(oauth && { auth: { type: 'OAuth2', user } }),
  });
  if (oauth) {
    const tokens = new AccessTokens(oauth);
    transport.set('oauth2_provision_cb', (_user, wasRefused, done) => {
      tokens.get(wasRefused).then((token) => done(null, token), done);
    });
  }
  return transport;
}

/** Submits mail to the operator's server, one message for each recipient. */
@Injectable()
export class Mailer implements OnApplicationShutdown {
  /** Null if the hub has no mail server. */
  readonly settings: MailSettings | null;
  private transport?: Promise<Transporter>;

  constructor(
    { env }: Settings,
    private readonly outbox: OutboxSettings,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {
    this.settings = readMailSettings(env);
  }

  async onApplicationShutdown(): Promise<void> {
    (await this.transport)?.close();
  }

  async send({ id, to, subject, text, html, unsubscribeUrl }: Mail): Promise<Outcome> {
    if (!this.settings) return { is: 'retry', reason: `${NO_MAIL_SERVER}.` };
    const { from } = this.settings;
    const { timeoutMs } = this.outbox;
    const transport = await (this.transport ??= openTransport(this.settings, timeoutMs));
    const message = {
      from,
      // As an object, so that it is never read as a list.
      to: { name: '', address: to },
      messageId: `<${id}@${domainToASCII(from.address.replace(/.*@/, ''))}>`,
      subject: await subjectHeader(subject),
      text,
      html,
      headers: {
        'Auto-Submitted': 'auto-generated',
        ...(unsubscribeUrl && {
          'List-Unsubscribe': { prepared: true, value: `<${unsubscribeUrl}>` },
          'List-Unsubscribe-Post': 'List-Unsubscribe=One-Click',
        }),
      },
      signal: AbortSignal.timeout(STEPS * timeoutMs),
    };
    try {
      await transport.sendMail(message);
      return { is: 'sent' };
    } catch (error) {
      const { code, message: cause } = error as NodemailerError;
      this.logger.warn({ id, code, cause }, 'The mail server did not take a message');
      return outcomeOf(error as NodemailerError);
    }
  }
}

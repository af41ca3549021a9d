import { type ParsedMail, simpleParser } from 'mailparser';
import { SMTPServer, type SMTPServerOptions } from 'smtp-server';
import { listenOnLoopback } from './loopback.js';

export type Mail = ParsedMail & { recipients: string[]; isAccepted: boolean };

/** A reply code to refuse with, or nothing to accept. It may take its time. */
type Verdict = () => number | void | Promise<number | void>;

export const refusal = (responseCode: number) =>
  Object.assign(new Error('Not this time'), { responseCode });

/** An SMTP server on loopback that parses and keeps what it is given. */
export class MailServer {
  /** Also those that were refused after their text was read. */
  readonly submitted: Mail[] = [];
  /** By recipient: the verdicts on RCPT TO, and on the end of the text. */
  readonly onRecipient = new Map<string, Verdict>();
  readonly onText = new Map<string, Verdict>();
  port = 0;
  private readonly server: SMTPServer;

  constructor(options: SMTPServerOptions = {}) {
    this.server = new SMTPServer({
      authOptional: true,
      disabledCommands: ['STARTTLS'],
      disableReverseLookup: true,
      closeTimeout: 1,
      onRcptTo: async ({ address }, _session, done) => {
        const code = await this.onRecipient.get(address)?.();
        done(code ? refusal(code) : undefined);
      },
      onData: async (stream, { envelope }, done) => {
        const recipients = envelope.rcptTo.map(({ address }) => address);
        const parsed = await simpleParser(stream);
        const code = await this.onText.get(recipients[0])?.();
        this.submitted.push({ ...parsed, recipients, isAccepted: !code });
        done(code ? refusal(code) : undefined);
      },
      ...options,
    });
    // A hub that is killed resets its connections.
    this.server.on('error', () => {});
  }

  get env() {
    return { SMTP_URL: `smtp://127.0.0.1:${this.port}`, MAIL_FROM: 'Hub <hub@example.com>' };
  }

  /** What was accepted for this address. */
  to(address: string) {
    return this.submitted.filter((mail) => mail.isAccepted && mail.recipients.includes(address));
  }

  async start() {
    this.port = await listenOnLoopback(this.server.server);
    return this;
  }

  stop() {
    this.server.close();
  }
}

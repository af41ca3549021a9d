import { isEmailAddress } from '../../../platform/input/email.js';
import type { EnvReader } from '../../../platform/settings/env-reader.js';
import { isSecureUrl } from '../../../platform/settings/oidc-settings.js';

export interface OAuthClient {
  tokenUrl: string;
  clientId: string;
  clientSecret: string;
  scope: string;
}

export interface MailSettings {
  url: string;
  from: { name: string; address: string };
  oauth: OAuthClient | null;
  /** To one user. */
  maxPerHour: number;
}

/** An @ past the host means that a password was cut short, and its pieces would show in errors. */
function smtpUrlOf(text: string): string | undefined {
  return /^smtps?:\/\/[^/?#]+\/?(\?[^@#]*)?$/.test(text) && URL.canParse(text) ? text : undefined;
}

function mailboxOf(text: string): MailSettings['from'] | undefined {
  const [, name = '', address = text] = /^"?(.*?)"?\s*<(.+)>$/.exec(text) ?? [];
  return isEmailAddress(address) ? { name, address } : undefined;
}

function readOAuthClient(env: EnvReader): OAuthClient | null {
  const tokenUrl = env.parsed('SMTP_OAUTH_TOKEN_URL', undefined, 'an https:// URL', (text) =>
    isSecureUrl(text) ? text : undefined,
  );
  const clientId = env.text('SMTP_OAUTH_CLIENT_ID');
  const clientSecret = env.text('SMTP_OAUTH_CLIENT_SECRET');
  const scope = env.text('SMTP_OAUTH_SCOPE') ?? 'https://outlook.office365.com/.default';
  if (tokenUrl && clientId && clientSecret) return { tokenUrl, clientId, clientSecret, scope };
  if (!tokenUrl && !clientId && !clientSecret) return null;
  throw new Error(
    'SMTP_OAUTH_TOKEN_URL, SMTP_OAUTH_CLIENT_ID and SMTP_OAUTH_CLIENT_SECRET must be set together.',
  );
}

export function readMailSettings(env: EnvReader): MailSettings | null {
  const url = env.parsed(
    'SMTP_URL',
    null,
    'a URL such as smtp://user:password@host:587 or smtps://host, with any / ? # or @ in its parts percent-encoded',
    smtpUrlOf,
  );
  const from = env.parsed(
    'MAIL_FROM',
    null,
    'an address such as hub@example.com or Rowcast <hub@example.com>',
    mailboxOf,
  );
  const oauth = readOAuthClient(env);
  const maxPerHour = env.integer('MAX_MAILS_PER_HOUR', 30);
  if (url === null) return null;
  if (from === null) throw new Error('MAIL_FROM must be set when SMTP_URL is.');
  return { url, from, oauth, maxPerHour };
}

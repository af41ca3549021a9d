import { isIP } from 'node:net';
import { DEFAULT_LIMITS } from '#domain';
import { isEmailAddress } from '../input/email.js';
import { allowedOriginOf } from './allowed-origin.js';
import type { EnvReader } from './env-reader.js';
import { readOidcSettings } from './oidc-settings.js';

const KIB = 1024;
const MIB = 1024 * KIB;
const HOUR = 3_600_000;

export const MIN_PASSWORD_LENGTH = 8;
const MIN_SECRET_LENGTH = 32;

/** Every setting with its default. docs/configuration.md says what each one means. */
export class Settings {
  /** A module that can be left out reads its own settings from `env`. */
  constructor(readonly env: EnvReader) {}

  readonly host = this.env.text('HOST') ?? '127.0.0.1';
  readonly port = this.env.integer('PORT', 3000, 0, 65_535);
  readonly publicUrl = this.env.parsed(
    'PUBLIC_URL',
    null,
    'an http or https URL with no password, query or fragment, such as https://example.com/hub',
    publicUrlOf,
  );
  readonly logLevel = this.env.choice('LOG_LEVEL', 'info', [
    'debug',
    'info',
    'warn',
    'error',
    'silent',
  ]);
  readonly allowedOrigins = this.env.list(
    'ALLOWED_ORIGINS',
    [],
    'origins such as https://app.example.com, https://*.example.com or capacitor://localhost',
    allowedOriginOf,
  );
  readonly trustProxy = this.env.parsed(
    'TRUST_PROXY',
    0,
    '"off", "on", a number of proxies, or a comma-separated list of addresses and CIDR ranges',
    proxiesOf,
  );

  readonly pgPort = this.env.parsed(
    'PG_PORT',
    null,
    '"off" or a whole number from 0 to 65535',
    (text) => (/^off$/i.test(text) ? null : portOf(text)),
  );
  readonly pgTlsCert = this.env.text('PG_TLS_CERT');
  readonly pgTlsKey = this.env.text('PG_TLS_KEY');
  readonly pgAllowPlaintext = this.env.flag('PG_ALLOW_PLAINTEXT', false);
  readonly pgTransactionBytes = this.env.bytes('PG_TRANSACTION_BYTES', 8 * MIB, 16 * KIB);

  readonly databasePath = this.env.text('DATABASE_PATH') ?? 'data/rowcast.db';
  readonly databaseUrl = this.env.parsed(
    'DATABASE_URL',
    null,
    'a URL such as postgres://user:password@host:5432/database, with any / ? # or @ in its parts percent-encoded',
    postgresUrlOf,
  );
  readonly databaseTimeoutMs = this.env.integer('DATABASE_TIMEOUT_MS', 15_000, 100);
  readonly writeTimeoutMs = this.env.integer('WRITE_TIMEOUT_MS', 10_000);
  readonly readTimeoutMs = this.env.integer('READ_TIMEOUT_MS', 10_000);
  readonly stuckAfterMs = this.env.integer('STUCK_AFTER_MS', 5000);
  readonly feedPollMs = this.env.integer('FEED_POLL_MS', 100);
  readonly feedHints = this.env.flag('FEED_HINTS', true);
  readonly heartbeatMs = this.env.integer('HEARTBEAT_MS', 25_000, 10);
  readonly reportEveryMs = this.env.integer('REPORT_EVERY_MS', 5000, 10, 60_000);

  readonly retention = {
    feedMs: this.env.retention('FEED_RETENTION', 7 * 24 * HOUR),
    transientMs: this.env.duration('TRANSIENT_RETENTION', 20_000),
    notificationsMs: this.env.retention('NOTIFICATION_RETENTION', Infinity),
    outboxMs: this.env.retention('OUTBOX_RETENTION', 7 * 24 * HOUR),
    auditMs: this.env.retention('AUDIT_RETENTION', 365 * 24 * HOUR),
  };

  readonly adminEmail = this.env.parsed(
    'ADMIN_EMAIL',
    'admin@example.com',
    'an email address',
    (text) => (isEmailAddress(text) ? text.toLowerCase() : undefined),
  );
  readonly adminPassword = this.secret('ADMIN_PASSWORD', MIN_PASSWORD_LENGTH);
  readonly jwtSecret = this.secret('JWT_SECRET', MIN_SECRET_LENGTH);
  readonly tokenLifetimeMs = this.env.duration('TOKEN_LIFETIME', 12 * HOUR);
  readonly registration = this.env.choice('REGISTRATION', 'closed', ['closed', 'open']);
  readonly authTimeoutMs = this.env.integer('AUTH_TIMEOUT_MS', 10_000);
  readonly oidc = readOidcSettings(this.env);

  readonly maxBodyBytes = this.env.bytes('MAX_BODY_BYTES', MIB, KIB);
  readonly maxBatchBytes = this.env.bytes('MAX_BATCH_BYTES', 8 * MIB, KIB);
  readonly maxFrameBytes = this.env.bytes('MAX_FRAME_BYTES', 64 * KIB, KIB);
  readonly maxPageBytes = this.env.bytes('MAX_PAGE_BYTES', 8 * MIB, 16 * KIB);
  readonly maxTitleCharacters = this.env.integer(
    'MAX_TITLE_CHARACTERS',
    DEFAULT_LIMITS.maxTitleCharacters,
  );
  readonly maxMessageBytes = this.env.bytes('MAX_MESSAGE_BYTES', DEFAULT_LIMITS.maxMessageBytes);
  readonly maxDataBytes = this.env.bytes('MAX_DATA_BYTES', DEFAULT_LIMITS.maxDataBytes);
  readonly maxDataDepth = this.env.integer('MAX_DATA_DEPTH', DEFAULT_LIMITS.maxDataDepth, 1, 500);
  readonly maxChannels = this.env.integer('MAX_CHANNELS', DEFAULT_LIMITS.maxChannels);
  readonly maxScheduled = this.env.integer('MAX_SCHEDULED', DEFAULT_LIMITS.maxScheduled);
  readonly maxSubscriptions = this.env.integer('MAX_SUBSCRIPTIONS', 256);
  readonly maxBufferedBytes = this.env.bytes('MAX_BUFFERED_BYTES', MIB, 64 * KIB);
  readonly maxPublishesPerSecond = this.env.integer('MAX_PUBLISHES_PER_SECOND', 20_000);
  readonly maxFramesPerSecond = this.env.integer('MAX_FRAMES_PER_SECOND', 50_000);
  readonly maxFailedLogins = this.env.integer('MAX_FAILED_LOGINS', 10);
  readonly maxQueuedWrites = this.env.integer('MAX_QUEUED_WRITES', 20_000);
  readonly maxQueuedReads = this.env.integer('MAX_QUEUED_READS', 20_000);
  readonly maxConnections = this.env.integer('MAX_CONNECTIONS', 100_000);

  private secret(name: string, minLength: number): string | null {
    return this.env.parsed(name, null, `at least ${minLength} characters long`, (text) =>
      text.length >= minLength ? text : undefined,
    );
  }
}

/** An @ past the host means that a password was cut short, and its pieces would show in errors. */
function postgresUrlOf(text: string): string | undefined {
  const isWhole = /^postgres(ql)?:\/\/[^/?#]*([/?][^@#]*)?$/.test(text);
  // With a socket folder in ?host=, the host may be empty.
  return isWhole && URL.canParse(text.replace('@/', '@localhost/')) ? text : undefined;
}

/** With no slash at its end. */
function publicUrlOf(text: string): string | undefined {
  const url = URL.parse(text);
  if (!url || !/^https?:$/.test(url.protocol)) return undefined;
  const base = url.origin + url.pathname;
  return base === url.href ? base.replace(/\/+$/, '') : undefined;
}

function portOf(text: string): number | undefined {
  return /^\d+$/.test(text) && Number(text) <= 65_535 ? Number(text) : undefined;
}

/** "On" trusts one hop: trusting all of them would let any client name its own address. */
function proxiesOf(text: string): number | string[] | undefined {
  if (/^(on|true|yes)$/i.test(text)) return 1;
  if (/^(off|false|no)$/i.test(text)) return 0;
  if (/^\d+$/.test(text)) return Number(text);
  const ranges = text.split(/[\s,]+/).filter(Boolean);
  const isRange = (range: string): boolean =>
    /^(loopback|linklocal|uniquelocal)$/.test(range) || isIP(range.replace(/\/\d{1,3}$/, '')) > 0;
  return ranges.every(isRange) ? ranges : undefined;
}

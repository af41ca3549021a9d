import { readFileSync } from 'node:fs';
import { createSecureContext, type SecureContext } from 'node:tls';
import { decodeText } from '../../platform/input/decode.js';
import type { Settings } from '../../platform/settings/settings.js';

/** Throws an error that names the setting at fault. */
export function loadCertificate({ pgTlsCert, pgTlsKey }: Settings): SecureContext | undefined {
  if (!pgTlsCert && !pgTlsKey) return undefined;
  if (!pgTlsCert || !pgTlsKey) throw new Error('PG_TLS_CERT and PG_TLS_KEY must be set together.');
  const cert = attempt('PG_TLS_CERT must be a readable file', () => readPem(pgTlsCert));
  const key = attempt('PG_TLS_KEY must be a readable file', () => readPem(pgTlsKey));
  return attempt('PG_TLS_CERT and PG_TLS_KEY must be a PEM certificate and its key', () =>
    createSecureContext({ cert, key }),
  );
}

/** As bytes, since Node would take an empty string for no certificate at all. */
function readPem(path: string): Buffer {
  return Buffer.from(decodeText(readFileSync(path), path));
}

function attempt<T>(rule: string, action: () => T): T {
  try {
    return action();
  } catch (cause) {
    throw new Error(`${rule} (${(cause as Error).message}).`, { cause });
  }
}

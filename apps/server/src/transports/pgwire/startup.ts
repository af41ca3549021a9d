import { BlockList, isIPv6 } from 'node:net';
import { TLSSocket, type SecureContext } from 'node:tls';
import { FatalPgError, PgError } from './pg-error.js';
import { Fields } from './protocol/fields.js';
import { decodeString } from './protocol/requests.js';
import * as responses from './protocol/responses.js';
import { ConnectionClosed, type Wire } from './protocol/wire.js';
import { ServerSettings } from './server-settings.js';
import { checkClientEncoding } from './text.js';

const [CANCEL_REQUEST, SSL_REQUEST, GSS_REQUEST] = [80_877_102, 80_877_103, 80_877_104];
// Postgres's own bounds on what a stranger may send.
const MAX_STARTUP_BYTES = 10_000;
const MAX_PASSWORD_BYTES = 65_535;

const LOOPBACK = new BlockList();
LOOPBACK.addSubnet('127.0.0.0', 8);
LOOPBACK.addAddress('::1', 'ipv6');

export interface TlsPolicy {
  context?: SecureContext;
  allowPlaintext: boolean;
}

export interface Login {
  password: string;
  server: ServerSettings;
}

export function isLoopback(address: string): boolean {
  return LOOPBACK.check(address, isIPv6(address) ? 'ipv6' : 'ipv4');
}

/** Takes a new connection through encryption and its startup message, up to its password. */
export async function readLogin(wire: Wire, peer: string, tls: TlsPolicy): Promise<Login> {
  const { version, fields, isEncrypted } = await negotiate(wire, tls.context);
  if (version >>> 16 !== 3) {
    throw new FatalPgError('feature_not_supported', 'unsupported frontend protocol: use 3.0');
  }
  // Refused before the password is asked for, so that it never travels in the clear.
  if (!isEncrypted && !tls.allowPlaintext && !isLoopback(peer)) {
    throw new FatalPgError(
      'invalid_authorization_specification',
      'TLS is required for connections from other hosts',
      tls.context
        ? 'Connect with sslmode=require or stricter.'
        : 'Set PG_TLS_CERT and PG_TLS_KEY on the server, or PG_ALLOW_PLAINTEXT=on.',
    );
  }

  const parameters = new Map<string, string>();
  for (let name = fields.text(); name; name = fields.text()) parameters.set(name, fields.text());
  checkClientEncoding(parameters.get('client_encoding') ?? 'UTF8');
  const options = [...parameters.keys()].filter((name) => name.startsWith('_pq_.'));
  if (version !== 3 << 16 || options.length > 0) wire.send(responses.negotiateVersion(options));

  // Keys are stored hashed and tokens not at all, so a challenge such as SCRAM could not be checked.
  wire.send(responses.passwordRequest);
  wire.flush();
  const type = await wire.readType();
  if (type === 'X') throw new ConnectionClosed();
  if (type !== 'p') throw new PgError('protocol_violation', 'expected a password');
  const password = decodeString(await wire.readPacket(MAX_PASSWORD_BYTES));
  return { password, server: new ServerSettings(parameters) };
}

export function greet(wire: Wire, { reported }: ServerSettings, pid: number): void {
  wire.send(responses.authenticationOk);
  for (const [name, value] of Object.entries(reported))
    wire.send(responses.parameterStatus(name, value));
  wire.send(responses.backendKey(pid));
}

async function negotiate(
  wire: Wire,
  secureContext?: SecureContext,
): Promise<{ version: number; fields: Fields; isEncrypted: boolean }> {
  const unasked = new Set([SSL_REQUEST, GSS_REQUEST]);
  let isEncrypted = false;
  for (;;) {
    const fields = new Fields(await wire.readPacket(MAX_STARTUP_BYTES));
    const version = fields.int32();
    if (version === CANCEL_REQUEST) throw new ConnectionClosed();
    if (isEncrypted || !unasked.delete(version)) return { version, fields, isEncrypted };

    // Bytes sent ahead of the handshake could have been put there by anyone on the path.
    if (wire.hasUnreadInput) {
      throw new FatalPgError('protocol_violation', 'received unencrypted data after SSL request');
    }
    isEncrypted = version === SSL_REQUEST && secureContext !== undefined;
    wire.send(Buffer.from(isEncrypted ? 'S' : 'N'));
    wire.flush();
    if (isEncrypted) {
      const options = { isServer: true, secureContext, ALPNProtocols: ['postgresql'] };
      wire.upgrade((socket) => new TLSSocket(socket, options));
    }
  }
}

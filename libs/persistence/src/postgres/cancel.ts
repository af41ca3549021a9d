import pg from 'pg';

const CANCEL_TIMEOUT_MS = 2000;

/** What the driver has and does not declare. */
interface Session {
  host: string;
  port: number;
  ssl: unknown;
  sslNegotiation?: string;
  processID: number;
  secretKey: number;
}

interface Wire extends pg.Connection {
  connect(portOrPath: number | string, host?: string): void;
  requestSsl(): void;
  cancel(processID: number, secretKey: number): void;
}

/**
 * Sends the protocol's cancel request, which a pooler passes to whichever session is doing the work.
 * The server hangs up once it has acted on it. If it never arrives, the statement timeout remains.
 */
export function cancelStatement(client: pg.Client): Promise<void> {
  const { host, port, ssl, sslNegotiation, processID, secretKey } = client as unknown as Session;
  const wire = new pg.Connection({ ssl, sslNegotiation } as pg.ConnectionConfig) as Wire;
  const giveUp = (): void => void wire.stream.destroy();
  const timeout = setTimeout(giveUp, CANCEL_TIMEOUT_MS);
  wire.on('error', giveUp);
  if (ssl && sslNegotiation !== 'direct') wire.once('connect', () => wire.requestSsl());
  wire.once(ssl ? 'sslconnect' : 'connect', () => wire.cancel(processID, secretKey));
  if (host.startsWith('/')) wire.connect(`${host}/.s.PGSQL.${port}`);
  else wire.connect(port, host);
  return new Promise((resolve) => {
    wire.once('end', () => {
      clearTimeout(timeout);
      resolve();
    });
  });
}

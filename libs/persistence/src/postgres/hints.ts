import { defer, exhaustMap, ignoreElements, interval, merge, Observable, retry, share } from 'rxjs';
import { clientConfig, sharesSession, type Target, WatchfulClient } from './client.js';

/** A trigger notifies this channel of every insert into the feed. */
export const HINT_CHANNEL = 'rowcast_feed';

/** The payload of an application's hint. Those that commit beside it send none of their own. */
export const STAGED_HINT = 'staged';

/** By then, they have usually committed too. */
const LOOK_AGAIN_MS = 15;

const RECONNECT_MS = 500;

/** Ends with an error when the connection does, and at once behind a pooler. */
function listen(target: Target): Observable<number | null> {
  return new Observable((subscriber) => {
    const client = new WatchfulClient(clientConfig(target));
    client.on('error', (error) => subscriber.error(error));
    let again: NodeJS.Timeout | undefined;
    client.on('notification', ({ processId, payload }) => {
      subscriber.next(processId);
      if (payload !== STAGED_HINT) return;
      clearTimeout(again);
      again = setTimeout(() => subscriber.next(null), LOOK_AGAIN_MS).unref();
    });
    const start = async (): Promise<null> => {
      await client.connect();
      // A LISTEN would stay on the session, and its next user would get our hints.
      if (await sharesSession(client, target)) subscriber.complete();
      else await client.query(`LISTEN ${HINT_CHANNEL}`);
      return null;
    };
    // A listener only reads, so without asking it would never learn that its peer is gone.
    const probes$ = interval(target.databaseTimeoutMs).pipe(
      exhaustMap(() => client.query('')),
      ignoreElements(),
    );
    merge(defer(start), probes$).subscribe(subscriber);
    return () => void client.end();
  });
}

/**
 * The server process of each commit to the feed, heard on a connection of its own for as long as
 * someone subscribes. Null follows each connect, since commits may have gone unheard before it.
 */
export function feedCommits(target: Target): Observable<number | null> {
  return listen(target).pipe(retry({ delay: RECONNECT_MS }), share());
}

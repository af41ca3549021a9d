import type { FeedRow } from '#domain';
import type { Audience } from './audience.js';
import { shownTo } from './guests.js';
import type { Run } from './run.js';
import type { Subscriber } from './subscriber.js';

const isOnChannel = ({ kind, channel, recipientId, witnessId }: FeedRow): boolean =>
  kind === 'notification' && channel !== null && recipientId === null && witnessId === null;

/** Neighbouring rows that are owed to the same live connections, so that only the first is judged. */
export class Stretch {
  readonly rows: FeedRow[];
  /** What it has made of each run, so that connections go on sharing theirs. */
  private forGuests?: Map<Run, Run>;
  private forOthers?: Map<Run, Run>;

  private constructor(
    readonly audience: Audience,
    readonly first: FeedRow,
    public last = first,
  ) {
    this.rows = [first];
  }

  /** Leaves out the rows of orgs that have no connection. */
  static split(rows: FeedRow[], audiences: ReadonlyMap<string, Audience>): Stretch[] {
    const stretches: Stretch[] = [];
    for (const row of rows) {
      const audience = audiences.get(row.org);
      if (audience && !stretches.at(-1)?.takes(row)) stretches.push(new Stretch(audience, row));
    }
    return stretches;
  }

  /** The run with these rows added, as the connection may see them. */
  addTo(run: Run, subscriber: Subscriber): Run {
    if (this.last === this.first) return run.plus(shownTo(subscriber, this.first));
    const known = subscriber.guestChannels
      ? (this.forGuests ??= new Map<Run, Run>())
      : (this.forOthers ??= new Map<Run, Run>());
    let longer = known.get(run);
    if (!longer) {
      longer = this.rows.reduce((it, row) => it.plus(shownTo(subscriber, row)), run);
      known.set(run, longer);
    }
    return longer;
  }

  private takes(row: FeedRow): boolean {
    const { first } = this;
    const isAlike =
      isOnChannel(first) &&
      isOnChannel(row) &&
      row.org === first.org &&
      row.channel === first.channel &&
      row.rank === first.rank &&
      // Otherwise a subscription may start between them.
      first.id > this.audience.latestStart;
    if (isAlike) this.rows.push((this.last = row));
    return isAlike;
  }
}

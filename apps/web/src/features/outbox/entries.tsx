import { ArrowUpRight, RotateCw } from 'lucide-react';
import type { ReactNode } from 'react';
import type { OutboxEntry } from 'rowcast-client';
import { openDetails } from '@/features/notification/open';
import { capitalize, formatInstant, plural } from '@/lib/format';
import { hub } from '@/lib/hub';
import { useAction, useUsers } from '@/lib/queries';
import { IconButton } from '@/ui/button';
import { Ago, Badge, type Tone } from '@/ui/display';
import { Loaded, More } from '@/ui/states';
import { useDestinations, useOutbox } from './queries';

const TONE_OF: Record<OutboxEntry['status'], Tone> = {
  pending: 'warn',
  sent: 'good',
  skipped: 'neutral',
  failed: 'bad',
};

function Attempts({ of, open }: { of: OutboxEntry; open: boolean }): ReactNode {
  return (
    <details open={open} className="text-xs text-muted">
      <summary className="w-fit rounded-sm py-1 hover:text-ink">
        {plural(of.attempts, 'attempt')}
      </summary>
      <ol aria-label="Attempts" className="grid gap-1 border-l pl-3">
        {of.history.map(({ at, error }, index) => (
          <li key={index}>
            <time dateTime={at} className="mr-2 tabular-nums">
              {formatInstant(at)}
            </time>
            <span className={error === null ? 'text-good' : 'text-soft'}>{error ?? 'Sent.'}</span>
          </li>
        ))}
      </ol>
    </details>
  );
}

function Entry(props: { of: OutboxEntry; name: string; isInDetail: boolean }): ReactNode {
  const { id, kind, event, status, attempts, address, channel, notification, lastError, dueAt } =
    props.of;
  const attempt = useAction();
  const facts = [
    kind,
    address,
    event !== 'notification.created' && event,
    channel && `#${channel}`,
  ];
  const canRetry = status === 'failed' || (status === 'pending' && attempts > 0);
  // One that failed while it was scheduled has never been published.
  const canOpen = notification && kind !== 'scheduled' && !props.isInDetail;
  return (
    <li className="flex items-start gap-1 px-4 py-3">
      <div className="grid min-w-0 flex-1 grid-cols-1 gap-0.5 wrap-anywhere">
        <p className="flex flex-wrap items-center gap-x-2">
          <span className="font-medium">{props.name}</span>
          <Badge tone={TONE_OF[status]}>{capitalize(status)}</Badge>
          <Ago at={props.of.createdAt} className="text-xs" />
        </p>
        <p className="text-xs text-muted">{facts.filter(Boolean).join(' · ')}</p>
        {lastError && <p className="text-soft">{lastError}</p>}
        {dueAt && <p className="text-xs text-muted">Due {formatInstant(dueAt)}</p>}
        {attempts > 0 && <Attempts of={props.of} open={props.isInDetail} />}
      </div>
      {canRetry && (
        <IconButton
          label="Retry now"
          icon={RotateCw}
          onClick={() =>
            attempt(() => hub.request('POST', '/api/outbox/{id}/retry', { path: { id } }))
          }
        />
      )}
      {canOpen && (
        <IconButton
          label="Open the notification"
          icon={ArrowUpRight}
          onClick={() => openDetails(notification)}
        />
      )}
    </li>
  );
}

/** The outbox rows that match, kept current. For admins. */
export function Entries(props: {
  filter: Parameters<typeof useOutbox>[0];
  empty: ReactNode;
}): ReactNode {
  const entries = useOutbox(props.filter);
  const destinations = useDestinations().data;
  const users = useUsers('').data;
  const isInDetail = props.filter.notification !== undefined;
  const nameOf = ({ destination, user, kind, address }: OutboxEntry): string =>
    destinations?.find(({ id }) => id === destination)?.name ??
    users?.find(({ id }) => id === user)?.username ??
    address ??
    user ??
    capitalize(kind);
  return (
    <>
      <Loaded query={entries}>
        {(rows) =>
          rows.length === 0 ? (
            props.empty
          ) : (
            <ul aria-label={isInDetail ? 'Outbound' : 'Outbox'} className="divide-y">
              {rows.map((row) => (
                <Entry key={row.id} of={row} name={nameOf(row)} isInDetail={isInDetail} />
              ))}
            </ul>
          )
        }
      </Loaded>
      <More query={entries} />
    </>
  );
}

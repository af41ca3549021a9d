'use client';

import {
  Archive,
  ArchiveRestore,
  CheckCheck,
  Inbox,
  type LucideIcon,
  Mail,
  MailOpen,
  SearchX,
  X,
} from 'lucide-react';
import { useSearchParams } from 'next/navigation';
import { type ReactNode, useState } from 'react';
import type { InboxAction, InboxItem } from 'rowcast-client';
import { toast } from 'sonner';
import { useShowsArrivals } from '@/features/notification/on-screen';
import { Row } from '@/features/notification/row';
import { formatCount, formatMinute, plural } from '@/lib/format';
import { useAction } from '@/lib/queries';
import { useChoiceParam } from '@/lib/url';
import { Button, IconButton } from '@/ui/button';
import { Checkbox, Segmented } from '@/ui/controls';
import { Ago, Dot } from '@/ui/display';
import { Toolbar } from '@/ui/page';
import { Empty, Failure, Loading, More } from '@/ui/states';
import { TextFilter } from '@/ui/text-filter';
import { useSearchedInbox } from './search';
import { Snooze } from './snooze';
import { useStillRows } from './still-rows';

const VIEWS = {
  active: 'All',
  unread: 'Unread',
  snoozed: 'Snoozed',
  archived: 'Archived',
  dismissed: 'Dismissed',
};
type View = keyof typeof VIEWS;

const EMPTY: Record<View, [title: string, text: string]> = {
  active: ['Your inbox is empty', 'Direct notifications and those of your channels arrive here.'],
  unread: ['All caught up', 'Nothing is waiting for you.'],
  snoozed: ['Nothing is snoozed', 'What you snooze waits here, and then comes back unread.'],
  archived: ['Nothing is archived', 'Archive what you are done with but want to keep.'],
  dismissed: ['Nothing is dismissed', 'What you dismiss can be restored from here.'],
};

type Action = Exclude<InboxAction, 'ack'>;
const putAway = ({ state }: InboxItem): boolean => state.archived || state.dismissed;

const ACTIONS: [Action, label: string, LucideIcon, fits: (item: InboxItem) => boolean][] = [
  ['read', 'Mark read', MailOpen, (it) => !it.state.read],
  ['unread', 'Mark unread', Mail, (it) => it.state.read],
  ['archive', 'Archive', Archive, (it) => !putAway(it)],
  ['dismiss', 'Dismiss', X, (it) => !putAway(it) && it.dismissible],
  ['restore', 'Restore', ArchiveRestore, putAway],
];

function Actions(props: {
  on: InboxItem[];
  run: (action: Action, on: InboxItem[]) => void;
}): ReactNode {
  return ACTIONS.filter(([, , , fits]) => props.on.some(fits)).map(([action, label, icon]) => (
    <IconButton
      key={action}
      label={label}
      icon={icon}
      onClick={() => props.run(action, props.on)}
    />
  ));
}

function When({ of: { createdAt, state } }: { of: InboxItem }): ReactNode {
  if (!state.snoozedUntil) return <Ago at={createdAt} />;
  return (
    <time dateTime={state.snoozedUntil} className="max-w-24 text-right text-muted tabular-nums">
      Until {formatMinute(state.snoozedUntil)}
    </time>
  );
}

export function InboxPage(): ReactNode {
  const [view, setView] = useChoiceParam('view', VIEWS);
  const q = useSearchParams().get('q')?.trim() ?? '';
  const { items, loading, error, hasMore, loadMore, reload, apply } = useSearchedInbox(view, q);
  const still = useStillRows(items, hasMore);
  const takesArrivals = (view === 'active' || view === 'unread') && !q && !still.isHeld;
  useShowsArrivals(({ transient }) => takesArrivals && !transient);
  const [ticked, setTicked] = useState<string[]>([]);
  const selected = items.filter(({ id }) => ticked.includes(id));
  const attempt = useAction();

  const run = (action: Action, on: InboxItem[]): void =>
    attempt(async () => {
      const ids = on.map(({ id }) => id);
      still.letGo(ids);
      const skipped = await apply(action, ids);
      setTicked((old) => old.filter((id) => !ids.includes(id)));
      const done = ids.filter((id) => !skipped.includes(id));
      if (action !== 'archive' && action !== 'dismiss') return;
      const sole = done.length === 1 && on.find(({ id }) => id === done[0]);
      toast(
        <span className="line-clamp-2 wrap-anywhere">
          {action === 'archive' ? 'Archived' : 'Dismissed'}{' '}
          {sole ? `“${sole.title}”` : `${plural(done.length, 'notification')}.`}
        </span>,
        {
          description: skipped.length > 0 && `${skipped.length} cannot be dismissed.`,
          action: { label: 'Undo', onClick: () => attempt(() => apply('restore', done)) },
        },
      );
    });

  return (
    <>
      <Toolbar>
        <Checkbox
          aria-label="Select all"
          className="mr-1.5"
          disabled={items.length === 0}
          checked={selected.length > 0 && (selected.length === items.length || 'indeterminate')}
          onCheckedChange={(on) => setTicked(on === true ? items.map(({ id }) => id) : [])}
        />
        {selected.length > 0 ? (
          <div role="group" aria-label="Selection" className="flex items-center gap-1">
            <span className="mr-2 font-medium tabular-nums">{selected.length} selected</span>
            <Snooze on={selected} onAct={still.letGo} />
            <Actions on={selected} run={run} />
          </div>
        ) : (
          <>
            <div className="flex min-w-0 max-sm:basis-[calc(100%-2rem)]">
              <Segmented label="View" value={view} options={VIEWS} onChange={setView} />
            </div>
            <div className="flex min-w-40 flex-1">
              <TextFilter q={q} />
            </div>
            <Button
              icon={CheckCheck}
              className="ml-auto max-sm:w-9 max-sm:px-0"
              onClick={() => attempt(() => apply('read', 'all'))}
            >
              <span className="max-sm:sr-only">Mark all read</span>
            </Button>
          </>
        )}
      </Toolbar>
      <div className="@container relative min-h-0 flex-1 overflow-y-auto">
        {still.waiting > 0 && (
          <div
            role="status"
            className="pointer-events-none sticky top-0 z-10 flex h-0 justify-center"
          >
            <span className="mt-1.5 h-6 rounded-full bg-brand px-2.5 text-xs leading-6 font-medium text-white shadow-float">
              {formatCount(still.waiting)} new
            </span>
          </div>
        )}
        <ul
          aria-label="Inbox"
          // A row's menu and dialog lie outside the list, yet React passes their events on to it.
          onPointerMove={({ currentTarget, target }) =>
            currentTarget.contains(target as Node) ? still.hold() : still.release()
          }
          onPointerLeave={still.release}
        >
          {still.rows.map(({ item, hasLeft }) => (
            <li
              key={item.id}
              aria-hidden={hasLeft || undefined}
              className="group relative flex items-center border-b pl-4 hover:bg-subtle aria-hidden:*:invisible md:pl-6"
            >
              {!item.state.read && (
                <span role="img" aria-label="Unread" className="absolute left-1.5 flex md:left-2.5">
                  <Dot className="text-accent" />
                </span>
              )}
              <Checkbox
                aria-label={`Select ${item.title}`}
                checked={ticked.includes(item.id)}
                onCheckedChange={(on) =>
                  setTicked(on ? [...ticked, item.id] : ticked.filter((id) => id !== item.id))
                }
              />
              <Row
                notification={item}
                quiet={item.state.read}
                time={<When of={item} />}
                className="ml-2 pl-1.5 @2xl:pl-1.5"
              />
              <div className="absolute right-4 flex rounded-lg border bg-raised p-0.5 opacity-0 shadow-control group-hover:opacity-100 has-focus-visible:opacity-100 has-aria-expanded:opacity-100 max-md:hidden pointer-coarse:hidden">
                <Snooze on={[item]} onAct={still.letGo} />
                <Actions on={[item]} run={run} />
              </div>
            </li>
          ))}
        </ul>
        {loading && <Loading rows={8} />}
        {error && <Failure error={error} retry={reload} />}
        {!loading &&
          !error &&
          still.rows.length === 0 &&
          (q ? (
            <Empty
              icon={SearchX}
              title="Nothing matches"
              text="Try other words, or another view."
            />
          ) : (
            <Empty icon={Inbox} title={EMPTY[view][0]} text={EMPTY[view][1]} />
          ))}
        <div className="-mt-px">
          <More query={{ hasNextPage: hasMore, fetchNextPage: loadMore }} />
        </div>
      </div>
    </>
  );
}

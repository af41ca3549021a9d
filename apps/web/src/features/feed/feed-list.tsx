import { useVirtualizer } from '@tanstack/react-virtual';
import { ArrowUp } from 'lucide-react';
import { memo, type ReactNode, useEffect, useRef, useState } from 'react';
import type { Notification } from 'rowcast-client';
import { useShowsArrivals } from '@/features/notification/on-screen';
import { Row, ROW_HEIGHT } from '@/features/notification/row';
import { useNow } from '@/lib/clock';
import { formatClock, formatCount, formatDay, formatInstant, formatShortDay } from '@/lib/format';
import { Button } from '@/ui/button';
import { cn } from '@/ui/cn';
import { Failure, Loading } from '@/ui/states';
import type { FeedStore, FeedView } from './feed-store';

const LOAD_AHEAD_ROWS = 20;
/** With more arrivals than this at once, highlighting them is only flicker. */
const MOST_HIGHLIGHTED = 8;
/** A pointer that rests for longer was left there, and must not stop a feed on a wall display. */
const POINTING_MS = 3000;

const Entry = memo(function Entry(props: { row: Notification; today: string; fresh: boolean }) {
  const [arrived] = useState(props.fresh);
  const at = props.row.createdAt;
  return (
    <Row
      notification={props.row}
      className={cn('border-b', arrived && 'animate-arrive')}
      time={
        <time dateTime={at} title={formatInstant(at)} className="text-muted tabular-nums">
          {formatDay(at) === props.today ? formatClock(at) : formatShortDay(at)}
        </time>
      }
    />
  );
});

export function FeedList(props: {
  store: FeedStore;
  view: FeedView;
  paused: boolean;
  onResume: () => void;
  empty: ReactNode;
}): ReactNode {
  const { store, paused } = props;
  const { rows = [], fresh, waiting, hasOlder, error } = props.view;
  const today = formatDay(useNow());
  const scroller = useRef<HTMLDivElement>(null);
  const [scrolled, setScrolled] = useState(false);
  const [tabbedInto, setTabbedInto] = useState(false);
  const [pointing, setPointing] = useState(false);
  const resting = useRef<ReturnType<typeof setTimeout>>(undefined);
  // eslint-disable-next-line react-hooks/incompatible-library -- the React compiler is not in use
  const list = useVirtualizer({
    count: rows.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 6,
  });
  const slots = list.getVirtualItems();

  // Rows must not move under someone who is reading them.
  useEffect(
    () => store.hold(paused || scrolled || tabbedInto || pointing),
    [store, paused, scrolled, tabbedInto, pointing],
  );
  useShowsArrivals((arrival) => store.shows(arrival));

  const point = (): void => {
    setPointing(true);
    clearTimeout(resting.current);
    resting.current = setTimeout(() => setPointing(false), POINTING_MS);
  };

  const nearEnd = (slots.at(-1)?.index ?? 0) >= rows.length - LOAD_AHEAD_ROWS;
  useEffect(() => {
    if (nearEnd && hasOlder && !error) void store.loadOlder();
  }, [store, nearEnd, hasOlder, error, rows]);

  const showNewest = (): void => {
    scroller.current?.scrollTo({ top: 0 });
    props.onResume();
  };

  return (
    <div className="@container relative min-h-0 flex-1">
      {waiting > 0 && (
        <Button
          variant="primary"
          icon={ArrowUp}
          className="absolute inset-x-0 top-3 z-10 mx-auto w-fit animate-rise rounded-full tabular-nums shadow-float hover:bg-brand"
          onClick={showNewest}
        >
          {formatCount(waiting)} new
        </Button>
      )}
      <div
        ref={scroller}
        className="h-full overflow-y-auto [overflow-anchor:none]"
        onScroll={({ currentTarget }) => setScrolled(currentTarget.scrollTop > ROW_HEIGHT / 2)}
      >
        <ul
          aria-label="Notifications"
          className="relative"
          style={{ height: list.getTotalSize() }}
          onFocus={({ target }) => setTabbedInto(target.matches(':focus-visible'))}
          onBlur={() => setTabbedInto(false)}
          onPointerMove={point}
          onPointerLeave={() => setPointing(false)}
        >
          {slots.map(({ index, start }) => {
            const row = rows[index];
            return (
              row && (
                <li
                  key={row.id}
                  aria-posinset={index + 1}
                  aria-setsize={rows.length}
                  className="absolute inset-x-0"
                  style={{ top: start }}
                >
                  <Entry
                    row={row}
                    today={today}
                    fresh={fresh.size <= MOST_HIGHLIGHTED && fresh.has(row.id)}
                  />
                </li>
              )
            );
          })}
        </ul>
        {error ? (
          <Failure error={error} retry={() => store.refresh()} />
        ) : !props.view.rows || hasOlder ? (
          <Loading rows={hasOlder ? 2 : 8} />
        ) : rows.length === 0 ? (
          props.empty
        ) : (
          <p className="py-5 text-center text-xs text-muted">There is nothing older.</p>
        )}
      </div>
    </div>
  );
}

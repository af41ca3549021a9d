'use client';

import { Download, Pause, Play, Radio, SearchX } from 'lucide-react';
import { useSearchParams } from 'next/navigation';
import { type ReactNode, useEffect, useMemo, useState, useSyncExternalStore } from 'react';
import { useSession } from '@/features/auth/session';
import { curlFor } from '@/features/compose/curl';
import { Pulse } from '@/features/operations/pulse';
import { hub } from '@/lib/hub';
import { onChangeMade } from '@/lib/queries';
import { useShortcut } from '@/lib/shortcut';
import { Button, IconButton } from '@/ui/button';
import { Code } from '@/ui/display';
import { Toolbar } from '@/ui/page';
import { Empty } from '@/ui/states';
import { TextFilter } from '@/ui/text-filter';
import { exportCsv } from './csv';
import { FeedList } from './feed-list';
import { FeedStore } from './feed-store';
import { isFiltered, type ListQuery, readFilter, toQuery } from './filter';
import { clearFilter, FilterChips } from './filter-bar';

function Nothing({ filtered }: { filtered: boolean }): ReactNode {
  const { canPublish } = useSession();
  return filtered ? (
    <Empty
      icon={SearchX}
      title="Nothing matches"
      text="Whatever does will appear here as it arrives."
    >
      <Button onClick={clearFilter}>Clear filters</Button>
    </Empty>
  ) : (
    <Empty
      icon={Radio}
      title="Waiting for the first notification"
      text={`It will appear here the moment it is committed.${canPublish ? ' Compose one, or publish with an API key:' : ''}`}
    >
      {canPublish && (
        <Code label="command" text={curlFor({ channel: 'general', title: 'Hello' })} />
      )}
    </Empty>
  );
}

/** Apart from the page, so that arrivals render the list and nothing else. */
function Rows(props: {
  query: string;
  paused: boolean;
  onResume: () => void;
  empty: ReactNode;
}): ReactNode {
  const store = useMemo(
    () => new FeedStore(hub, JSON.parse(props.query) as ListQuery),
    [props.query],
  );
  useEffect(() => store.start(), [store]);
  // What this user sends to someone else belongs in their feed, but no socket brings it.
  useEffect(() => onChangeMade(() => void store.refresh()), [store]);
  const view = useSyncExternalStore(store.subscribe, () => store.view);
  return <FeedList {...props} store={store} view={view} />;
}

export function FeedPage(): ReactNode {
  const { isAdmin } = useSession();
  const filter = readFilter(useSearchParams());
  const query = JSON.stringify(toQuery(filter));
  const [paused, setPaused] = useState(false);
  useShortcut('p', () => setPaused(!paused));
  return (
    <>
      {isAdmin && <Pulse />}
      <Toolbar>
        <TextFilter q={filter.q} />
        <FilterChips {...filter} />
        <Button
          icon={paused ? Play : Pause}
          aria-keyshortcuts="p"
          className="ml-auto"
          onClick={() => setPaused(!paused)}
        >
          {paused ? 'Resume' : 'Pause'}
        </Button>
        <IconButton
          label="Export CSV"
          variant="secondary"
          icon={Download}
          onClick={() => void exportCsv(toQuery(filter))}
        />
      </Toolbar>
      <Rows
        key={query}
        query={query}
        paused={paused}
        onResume={() => setPaused(false)}
        empty={<Nothing filtered={isFiltered(filter)} />}
      />
    </>
  );
}

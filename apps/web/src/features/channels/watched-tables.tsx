import type { ReactNode } from 'react';
import { hub } from '@/lib/hub';
import { useAllPages } from '@/lib/queries';
import { Badge, Card, type Tone } from '@/ui/display';
import { Stacked, Table } from '@/ui/table';

const STATES = {
  watching: ['good', 'Watching'],
  lost: ['bad', 'Triggers lost'],
  outdated: ['warn', 'Columns changed'],
  missing: ['bad', 'Table missing'],
  disabled: ['warn', 'Disabled'],
} satisfies Record<string, [Tone, string]>;

/** Shows nothing to an org that watches no table. */
export function WatchedTables(): ReactNode {
  const { data: watches = [] } = useAllPages(
    ['watches'],
    (before) => hub.request('GET', '/api/watches', { query: { before } }),
    5000,
  );
  if (watches.length === 0) return null;
  return (
    <Card>
      <Table
        label="Watched tables"
        rows={watches}
        rowKey={({ table }) => table}
        empty={null}
        columns={[
          {
            title: 'Watched table',
            cell: ({ table, columns, missingColumns }) => (
              <Stacked
                main={<span className="font-medium text-ink">{table}</span>}
                detail={columns
                  .map((name) => (missingColumns.includes(name) ? `${name} (gone)` : name))
                  .join(', ')}
              />
            ),
          },
          { title: 'Channel', className: 'w-24 lg:w-56', cell: (it) => it.channel },
          {
            title: 'State',
            className: 'w-36 text-right',
            cell: ({ state }) => <Badge tone={STATES[state][0]}>{STATES[state][1]}</Badge>,
          },
        ]}
      />
    </Card>
  );
}

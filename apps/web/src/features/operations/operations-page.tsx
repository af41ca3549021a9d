'use client';

import { Users } from 'lucide-react';
import type { ReactNode } from 'react';
import { useSession } from '@/features/auth/session';
import { formatCompact, formatCount } from '@/lib/format';
import { hub } from '@/lib/hub';
import { usePaged } from '@/lib/queries';
import { useChoiceParam } from '@/lib/url';
import { Segmented } from '@/ui/controls';
import { Ago, Card, Person } from '@/ui/display';
import { Page } from '@/ui/page';
import { Empty, Loaded, More } from '@/ui/states';
import { Table } from '@/ui/table';
import { Chart } from './chart';
import { formatMs, type Point, POLLED, useReplicas, useTraffic } from './figures';
import { ReplicaTable } from './replicas';

const SCOPES = { deployment: 'All orgs', org: 'This org' };
const SPANS = { '5': '5 min', '15': '15 min' };

function Charts({ points }: { points: Point[] }): ReactNode {
  return (
    <div className="grid grid-cols-1 gap-4 lg:grid-cols-3">
      <Chart
        title="Publishes"
        points={points}
        format={formatCompact}
        series={[{ key: 'publishes', name: 'a second', colour: 'var(--color-accent)' }]}
      />
      <Chart
        title="Deliveries"
        points={points}
        format={formatCompact}
        series={[{ key: 'deliveries', name: 'a second', colour: 'var(--color-good)' }]}
      />
      <Chart
        title="Latency, from write to last socket"
        points={points}
        format={formatMs}
        series={[
          { key: 'p50Ms', name: 'median', colour: 'var(--color-info)' },
          { key: 'p99Ms', name: 'p99', colour: 'var(--color-warn)' },
        ]}
      />
    </div>
  );
}

function Online(): ReactNode {
  const online = usePaged(
    ['online'],
    (before) => hub.request('GET', '/api/ops/online', { query: { before } }),
    POLLED.refetchInterval,
  );
  return (
    <Card>
      <Loaded query={online}>
        {(rows) => (
          <Table
            label="Online"
            rows={rows}
            rowKey={({ id }) => id}
            empty={
              <Empty
                icon={Users}
                title="Nobody is online"
                text="A new connection shows within seconds."
              />
            }
            columns={[
              {
                title: 'Account',
                cell: (it) => (
                  <Person name={it.name} detail={it.kind === 'key' ? 'API key' : it.email} />
                ),
              },
              {
                title: 'Connected',
                className: 'w-32',
                minor: true,
                cell: (it) => <Ago at={it.since} />,
              },
              {
                title: 'Connections',
                className: 'w-28 text-right tabular-nums',
                cell: (it) => formatCount(it.connections),
              },
            ]}
          />
        )}
      </Loaded>
      <More query={online} />
    </Card>
  );
}

export function OperationsPage(): ReactNode {
  const { isOperator } = useSession();
  const [chosenScope, setScope] = useChoiceParam('scope', SCOPES);
  const [span, setSpan] = useChoiceParam('minutes', SPANS);
  const scope = isOperator ? chosenScope : 'org';
  const traffic = useTraffic(scope, Number(span));
  const replicas = useReplicas(scope);
  return (
    <Page
      intro={`Traffic and health over all replicas, for ${scope === 'org' ? 'this org' : 'every org'}.`}
      actions={
        <>
          {isOperator && (
            <Segmented label="Scope" value={scope} options={SCOPES} onChange={setScope} />
          )}
          <Segmented label="Time span" value={span} options={SPANS} onChange={setSpan} />
        </>
      }
    >
      <Loaded query={traffic}>{(points) => <Charts points={points} />}</Loaded>
      <h2 className="mt-2 -mb-1 font-semibold">Replicas</h2>
      <Card>
        <Loaded query={replicas}>{(response) => <ReplicaTable {...response} />}</Loaded>
      </Card>
      <h2 className="mt-2 -mb-1 font-semibold">Online in this org</h2>
      <Online />
    </Page>
  );
}

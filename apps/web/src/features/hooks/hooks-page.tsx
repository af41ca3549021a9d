'use client';

import { Plus, Trash2, Webhook } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { Hook } from 'rowcast-client';
import { hub } from '@/lib/hub';
import { useAllPages } from '@/lib/queries';
import { Button, IconButton } from '@/ui/button';
import { FormDialog } from '@/ui/dialog';
import { Ago, Card } from '@/ui/display';
import { Page } from '@/ui/page';
import { Empty, Loaded } from '@/ui/states';
import { Stacked, Table } from '@/ui/table';
import { NewHookDialog } from './new-hook-dialog';
import { SetupDialog } from './setup-dialog';

/** The error wraps, since its end says what to do. */
function Summary({ hook }: { hook: Hook }): ReactNode {
  const { name, channel, lastError, lastErrorAt } = hook;
  return (
    <div className="py-2">
      <Stacked main={<span className="font-medium text-ink">{name}</span>} detail={`#${channel}`} />
      {lastErrorAt && (
        <p className="mt-1 text-xs wrap-anywhere whitespace-normal text-bad">
          Last error, <Ago at={lastErrorAt} className="text-bad" />: {lastError}
        </p>
      )}
    </div>
  );
}

export function HooksPage(): ReactNode {
  const hooks = useAllPages(
    ['hooks'],
    (before) => hub.request('GET', '/api/hooks', { query: { before } }),
    5000,
  );
  const [creating, setCreating] = useState(false);
  const [url, setUrl] = useState<string>();
  const [deleting, setDeleting] = useState<Hook>();
  return (
    <Page
      intro="A hook is a secret URL that publishes whatever is sent to it, on one channel."
      actions={
        <Button icon={Plus} onClick={() => setCreating(true)}>
          New hook
        </Button>
      }
    >
      <Card>
        <Loaded query={hooks}>
          {(rows) => (
            <Table
              label="Hooks"
              rows={rows}
              rowKey={({ id }) => id}
              empty={
                <Empty
                  icon={Webhook}
                  title="No hooks yet"
                  text="Point Alertmanager, Grafana, GitHub or a shell script at one."
                />
              }
              columns={[
                { title: 'Hook', cell: (it) => <Summary hook={it} /> },
                {
                  title: 'Last used',
                  className: 'w-26 lg:w-40',
                  cell: ({ lastUsedAt }) =>
                    lastUsedAt ? (
                      <Ago at={lastUsedAt} />
                    ) : (
                      <span className="text-muted">Never</span>
                    ),
                },
                {
                  title: 'Actions',
                  untitled: true,
                  className: 'w-16 text-right',
                  cell: (it) => (
                    <IconButton
                      label={`Delete ${it.name}`}
                      icon={Trash2}
                      onClick={() => setDeleting(it)}
                    />
                  ),
                },
              ]}
            />
          )}
        </Loaded>
      </Card>
      {creating && <NewHookDialog onCreated={setUrl} onClose={() => setCreating(false)} />}
      {url && !creating && <SetupDialog url={url} onClose={() => setUrl(undefined)} />}
      {deleting && (
        <FormDialog
          title={`Delete ${deleting.name}?`}
          description="Its URL stops working at once. What it has published stays."
          submit="Delete hook"
          danger
          onSubmit={() => hub.request('DELETE', '/api/hooks/{id}', { path: { id: deleting.id } })}
          onClose={() => setDeleting(undefined)}
        />
      )}
    </Page>
  );
}

'use client';

import { KeyRound, Plus, Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { ApiKey, Role } from 'rowcast-client';
import { curlFor } from '@/features/compose/curl';
import { formatDay } from '@/lib/format';
import { hub } from '@/lib/hub';
import { useKeys } from '@/lib/queries';
import { Button, IconButton } from '@/ui/button';
import { Input } from '@/ui/controls';
import { FormDialog } from '@/ui/dialog';
import { Card, Code } from '@/ui/display';
import { Field, type Values } from '@/ui/form';
import { Page } from '@/ui/page';
import { SecretDialog } from '@/ui/secret-dialog';
import { Empty, Loaded } from '@/ui/states';
import { Table } from '@/ui/table';
import { RoleBadge, RoleField } from './role';

function Secret({ secret, onClose }: { secret: string; onClose: () => void }): ReactNode {
  return (
    <SecretDialog
      title="Copy your key now"
      description="The hub keeps only its hash, so it cannot be shown again."
      onClose={onClose}
    >
      <Code label="key" text={secret} />
      <p className="text-muted">Set it as ROWCAST_TOKEN, and a member or admin key can publish:</p>
      <Code label="command" text={curlFor({ channel: 'general', title: 'Hello' })} />
    </SecretDialog>
  );
}

export function KeysPage(): ReactNode {
  const keys = useKeys();
  const [creating, setCreating] = useState(false);
  const [secret, setSecret] = useState<string>();
  const [revoking, setRevoking] = useState<ApiKey>();
  const create = async (values: Values): Promise<void> => {
    const body = { name: values.text('name'), role: values.text('role') as Role };
    setSecret((await hub.request('POST', '/api/keys', { body })).data.key);
  };
  return (
    <Page
      intro="Keys let programs publish and listen. They last until they are revoked."
      actions={
        <Button icon={Plus} onClick={() => setCreating(true)}>
          New key
        </Button>
      }
    >
      <Card>
        <Loaded query={keys}>
          {(rows) => (
            <Table
              label="API keys"
              rows={rows}
              rowKey={({ id }) => id}
              empty={
                <Empty
                  icon={KeyRound}
                  title="No API keys yet"
                  text="Create one for each program, so that each can be revoked alone."
                />
              }
              columns={[
                {
                  title: 'Name',
                  cell: (it) => <span className="font-medium text-ink">{it.name}</span>,
                },
                {
                  title: 'Key',
                  className: 'w-48',
                  minor: true,
                  cell: (it) => <span className="font-mono text-xs">{it.prefix}…</span>,
                },
                {
                  title: 'Role',
                  className: 'w-20 lg:w-32',
                  cell: (it) => <RoleBadge role={it.role} />,
                },
                {
                  title: 'Created',
                  className: 'w-32',
                  minor: true,
                  cell: (it) => formatDay(it.createdAt),
                },
                {
                  title: 'Actions',
                  untitled: true,
                  className: 'w-16 text-right',
                  cell: (it) => (
                    <IconButton
                      label={`Revoke ${it.name}`}
                      icon={Trash2}
                      onClick={() => setRevoking(it)}
                    />
                  ),
                },
              ]}
            />
          )}
        </Loaded>
      </Card>
      {creating && (
        <FormDialog
          title="New API key"
          submit="Create key"
          onSubmit={create}
          onClose={() => setCreating(false)}
        >
          <Field name="name" label="Name" hint="Shown as the sender of what it publishes.">
            <Input autoComplete="off" />
          </Field>
          <RoleField />
        </FormDialog>
      )}
      {secret && !creating && <Secret secret={secret} onClose={() => setSecret(undefined)} />}
      {revoking && (
        <FormDialog
          title={`Revoke ${revoking.name}?`}
          description="Whatever uses this key is disconnected at once. This cannot be undone."
          submit="Revoke key"
          danger
          onSubmit={() => hub.request('DELETE', '/api/keys/{id}', { path: { id: revoking.id } })}
          onClose={() => setRevoking(undefined)}
        />
      )}
    </Page>
  );
}

'use client';

import { Plus, Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useSession } from '@/features/auth/session';
import { formatDay } from '@/lib/format';
import { hub } from '@/lib/hub';
import { useAllPages } from '@/lib/queries';
import { Button, IconButton } from '@/ui/button';
import { Input } from '@/ui/controls';
import { DeleteDialog } from '@/ui/delete-dialog';
import { FormDialog } from '@/ui/dialog';
import { Badge, Card, Person } from '@/ui/display';
import { Field, type Values } from '@/ui/form';
import { Page } from '@/ui/page';
import { Loaded } from '@/ui/states';
import { Table } from '@/ui/table';

function create(values: Values): Promise<unknown> {
  const admin = { email: values.text('admin.email'), password: values.text('admin.password') };
  const body = { slug: values.text('slug'), name: values.optional('name'), admin };
  return hub.request('POST', '/api/orgs', { body });
}

export function OrgsPage(): ReactNode {
  const me = useSession();
  const [creating, setCreating] = useState(false);
  const [doomed, setDoomed] = useState<string>();
  const orgs = useAllPages(['orgs'], (before) =>
    hub.request('GET', '/api/orgs', { query: { before } }),
  );
  return (
    <Page
      intro="Each org has its own users, channels and history, and sees nothing of the others."
      actions={
        <Button icon={Plus} onClick={() => setCreating(true)}>
          New org
        </Button>
      }
    >
      <Card>
        <Loaded query={orgs}>
          {(rows) => (
            <Table
              label="Orgs"
              rows={rows}
              rowKey={({ id }) => id}
              empty={null}
              columns={[
                {
                  title: 'Org',
                  cell: (it) => (
                    <span className="flex items-center gap-3">
                      <Person name={it.name} detail={it.slug} />
                      {it.slug === me.org && <Badge tone="accent">Yours</Badge>}
                    </span>
                  ),
                },
                { title: 'Created', className: 'w-32', cell: (it) => formatDay(it.createdAt) },
                {
                  title: 'Actions',
                  untitled: true,
                  className: 'w-16 text-right',
                  cell: ({ slug }) =>
                    slug !== me.org && (
                      <IconButton
                        label={`Delete ${slug}`}
                        icon={Trash2}
                        onClick={() => setDoomed(slug)}
                      />
                    ),
                },
              ]}
            />
          )}
        </Loaded>
      </Card>
      {doomed && (
        <DeleteDialog
          kind="org"
          name={doomed}
          description="Its users, keys, channels, notifications and audit log are erased."
          onDelete={() => hub.request('DELETE', '/api/orgs/{slug}', { path: { slug: doomed } })}
          onClose={() => setDoomed(undefined)}
        />
      )}
      {creating && (
        <FormDialog
          title="New org"
          submit="Create org"
          onSubmit={create}
          onClose={() => setCreating(false)}
        >
          <Field
            name="slug"
            label="Slug"
            hint="Names the org at sign-in and in SQL. It cannot be changed."
          >
            <Input autoComplete="off" autoCapitalize="none" />
          </Field>
          <Field name="name" label="Name" optional>
            <Input autoComplete="off" />
          </Field>
          <Field name="admin.email" label="Its first admin's email">
            <Input type="email" autoComplete="off" />
          </Field>
          <Field name="admin.password" label="Their password">
            <Input type="password" autoComplete="new-password" />
          </Field>
        </FormDialog>
      )}
    </Page>
  );
}

'use client';

import { useMutation } from '@tanstack/react-query';
import { Ellipsis, KeyRound, Pause, Pencil, Play, Plus, Trash2, Webhook } from 'lucide-react';
import Link from 'next/link';
import { type ReactNode, useState } from 'react';
import type { Destination } from 'rowcast-client';
import { toast } from 'sonner';
import { hub } from '@/lib/hub';
import { useAction } from '@/lib/queries';
import { THRESHOLDS } from '@/lib/vocabulary';
import { Button, IconButton } from '@/ui/button';
import { Labelled, Select } from '@/ui/controls';
import { FormDialog } from '@/ui/dialog';
import { Badge, Card, Code } from '@/ui/display';
import { Field } from '@/ui/form';
import { Menu, MenuItem, MenuSeparator } from '@/ui/menu';
import { Page } from '@/ui/page';
import { SecretDialog } from '@/ui/secret-dialog';
import { Empty, Loaded } from '@/ui/states';
import { DESTINATION_TYPES, DestinationDialog } from './destination-dialog';
import { useDestinations } from './queries';

const OVERLAPS = { '1d': 'For a day', '1h': 'For an hour', '0s': 'No longer' };

function Secret({ secret, onClose }: { secret: string; onClose: () => void }): ReactNode {
  return (
    <SecretDialog
      title="Copy the signing secret now"
      description="It is not shown again. The receiver checks requests with it, as Standard Webhooks says."
      onClose={onClose}
    >
      <Code label="secret" text={secret} />
    </SecretDialog>
  );
}

function TestButton({ of: { id, name } }: { of: Destination }): ReactNode {
  const { mutate, isPending } = useMutation({
    mutationFn: () => hub.request('POST', '/api/destinations/{id}/test', { path: { id } }),
    onSuccess: ({ data }) => {
      if (data.status === 'sent') toast.success(`${name} took the test.`);
      else toast.error(`The test of ${name} failed.`, { description: data.error });
    },
  });
  return (
    <Button aria-label={`Test ${name}`} busy={isPending} onClick={() => mutate()}>
      Test
    </Button>
  );
}

function hearingOf({ channels, minPriority, unreadFor }: Destination): string {
  const where = channels.length > 0 ? channels.join(', ') : 'every open channel';
  return `${THRESHOLDS[minPriority]} on ${where}${unreadFor ? `, if unread for ${unreadFor}` : ''}`;
}

function Item(props: { of: Destination; onSecret: (secret: string) => void }): ReactNode {
  const { id, name, type, host, to, enabled, disabledReason } = props.of;
  const [open, setOpen] = useState<'edit' | 'rotate' | 'delete'>();
  const close = (): void => setOpen(undefined);
  const attempt = useAction();
  const path = { id };
  const toggle = (): Promise<unknown> =>
    hub.request('PATCH', '/api/destinations/{id}', { path, body: { enabled: !enabled } });
  const rotate = async (overlap: string): Promise<void> => {
    const body = { overlap };
    const { data } = await hub.request('POST', '/api/destinations/{id}/rotate', { path, body });
    props.onSecret(data.secret);
  };
  return (
    <li className="flex items-center gap-2 px-4 py-3">
      <div className="grid min-w-0 flex-1 grid-cols-1 gap-0.5 wrap-anywhere">
        <p className="flex flex-wrap items-center gap-x-2">
          <Link href={`/outbox?destination=${id}`} className="font-medium hover:underline">
            {name}
          </Link>
          <Badge>{DESTINATION_TYPES[type]}</Badge>
          {!enabled && <Badge tone="bad">Disabled</Badge>}
        </p>
        <p className="text-soft">{host ?? to.join(', ')}</p>
        <p className="text-xs text-muted">{hearingOf(props.of)}</p>
        {disabledReason && <p className="text-xs text-bad">{disabledReason}</p>}
      </div>
      <TestButton of={props.of} />
      <Menu align="end" trigger={<IconButton label={`Manage ${name}`} icon={Ellipsis} />}>
        <MenuItem icon={Pencil} onSelect={() => setOpen('edit')}>
          Edit
        </MenuItem>
        <MenuItem icon={enabled ? Pause : Play} onSelect={() => attempt(toggle)}>
          {enabled ? 'Disable' : 'Enable'}
        </MenuItem>
        {type === 'webhook' && (
          <MenuItem icon={KeyRound} onSelect={() => setOpen('rotate')}>
            Rotate secret
          </MenuItem>
        )}
        <MenuSeparator />
        <MenuItem icon={Trash2} onSelect={() => setOpen('delete')}>
          Delete
        </MenuItem>
      </Menu>
      {open === 'edit' && <DestinationDialog {...props} onClose={close} />}
      {open === 'rotate' && (
        <FormDialog
          title={`Rotate the secret of ${name}?`}
          description="While both sign, the receiver can change over without missing a request."
          submit="Rotate secret"
          onSubmit={(values) => rotate(values.text('overlap'))}
          onClose={close}
        >
          <Field name="overlap" label="The old secret also signs">
            <Select>
              <Labelled options={OVERLAPS} />
            </Select>
          </Field>
        </FormDialog>
      )}
      {open === 'delete' && (
        <FormDialog
          title={`Delete ${name}?`}
          description="Its outbox rows go with it, even those that are waiting. This cannot be undone."
          submit="Delete destination"
          danger
          onSubmit={() => hub.request('DELETE', '/api/destinations/{id}', { path })}
          onClose={close}
        />
      )}
    </li>
  );
}

export function DestinationsPage(): ReactNode {
  const destinations = useDestinations();
  const [creating, setCreating] = useState(false);
  const [secret, setSecret] = useState<string>();
  return (
    <Page
      intro="Where the hub sends your channels' notifications. Give them growing waits to escalate."
      actions={
        <Button icon={Plus} onClick={() => setCreating(true)}>
          New destination
        </Button>
      }
    >
      <Card>
        <Loaded query={destinations}>
          {(all) =>
            all.length === 0 ? (
              <Empty
                icon={Webhook}
                title="No destinations yet"
                text="Add a webhook, a Slack or Teams channel, or a mailbox."
              />
            ) : (
              <ul aria-label="Destinations" className="divide-y">
                {all.map((it) => (
                  <Item key={it.id} of={it} onSecret={setSecret} />
                ))}
              </ul>
            )
          }
        </Loaded>
      </Card>
      {creating && <DestinationDialog onSecret={setSecret} onClose={() => setCreating(false)} />}
      {secret && !creating && <Secret secret={secret} onClose={() => setSecret(undefined)} />}
    </Page>
  );
}

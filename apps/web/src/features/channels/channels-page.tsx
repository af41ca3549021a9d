'use client';

import { Hash, Pencil, Plus, Trash2, Users } from 'lucide-react';
import Link from 'next/link';
import { type ReactNode, useState } from 'react';
import type { Channel } from 'rowcast-client';
import { useSession } from '@/features/auth/session';
import { formatCount, formatDay } from '@/lib/format';
import { hub } from '@/lib/hub';
import { useChannels } from '@/lib/queries';
import { Button, IconButton } from '@/ui/button';
import { cn } from '@/ui/cn';
import { Input, SearchInput, Select } from '@/ui/controls';
import { DeleteDialog } from '@/ui/delete-dialog';
import { FormDialog } from '@/ui/dialog';
import { Badge, Card } from '@/ui/display';
import { Field, type Values } from '@/ui/form';
import { Page } from '@/ui/page';
import { Empty, Loaded } from '@/ui/states';
import { type Column, Table } from '@/ui/table';
import { ChannelName } from './channel-name';
import { MembersSheet } from './members-sheet';
import { WatchedTables } from './watched-tables';

function ChannelDialog({
  channel,
  onClose,
}: {
  channel?: Channel;
  onClose: () => void;
}): ReactNode {
  const save = (values: Values): Promise<unknown> => {
    const body = {
      description: values.text('description'),
      visibility: values.text('visibility') as Channel['visibility'],
    };
    return channel
      ? hub.request('PATCH', '/api/channels/{name}', { path: { name: channel.name }, body })
      : hub.request('POST', '/api/channels', { body: { ...body, name: values.text('name') } });
  };
  return (
    <FormDialog
      title={channel ? `Edit ${channel.name}` : 'New channel'}
      submit={channel ? 'Save' : 'Create channel'}
      onSubmit={save}
      onClose={onClose}
    >
      {!channel && (
        <Field name="name" label="Name">
          <Input placeholder="dock-4" autoComplete="off" autoCapitalize="none" />
        </Field>
      )}
      <Field name="description" label="Description" optional>
        <Input defaultValue={channel?.description} autoComplete="off" />
      </Field>
      <Field name="visibility" label="Visibility">
        <Select defaultValue={channel?.visibility}>
          <option value="open">Open: the whole org, less guests</option>
          <option value="private">Private: its members only</option>
        </Select>
      </Field>
    </FormDialog>
  );
}

function feedOf({ name, visibility }: Channel, isAdmin: boolean): string {
  const params = new URLSearchParams({ channel: name });
  // An admin is shown private channels without being a member of them.
  if (isAdmin && visibility === 'private') params.set('scope', 'org');
  return `/?${params}`;
}

function Volume({ count, most }: { count: number; most: number }): ReactNode {
  return (
    <span className="flex items-center justify-end gap-3 tabular-nums">
      {formatCount(count)}
      <span className="h-1.5 w-24 overflow-hidden rounded-full bg-hover max-lg:hidden">
        <span
          className="block h-full rounded-full bg-brand"
          style={{ width: `${(100 * count) / most}%` }}
        />
      </span>
    </span>
  );
}

export function ChannelsPage(): ReactNode {
  const { isAdmin, canPublish } = useSession();
  const channels = useChannels(isAdmin ? 'org' : undefined);
  const [search, setSearch] = useState('');
  const [open, setOpen] = useState<{ edit?: Channel; members?: Channel }>();
  const [doomed, setDoomed] = useState<string>();
  const close = (): void => setOpen(undefined);
  const most = (channels.data ?? []).reduce((max, it) => Math.max(max, it.notificationCount), 1);

  const columns: Column<Channel>[] = [
    {
      title: 'Channel',
      cell: (it) => (
        <Link href={feedOf(it, isAdmin)} className="block rounded-lg">
          <ChannelName of={it} />
        </Link>
      ),
    },
    {
      title: 'Visibility',
      className: 'w-24',
      minor: true,
      cell: (it) =>
        it.visibility === 'private' ? <Badge tone="accent">Private</Badge> : <Badge>Open</Badge>,
    },
    { title: 'Created', className: 'w-32', minor: true, cell: (it) => formatDay(it.createdAt) },
    {
      title: 'Notifications',
      className: cn('w-28 text-right lg:w-48', isAdmin && 'max-sm:hidden'),
      cell: (it) => <Volume count={it.notificationCount} most={most} />,
    },
  ];
  const actions: Column<Channel> = {
    title: 'Actions',
    untitled: true,
    className: 'w-36 text-right',
    cell: (it) => (
      <>
        <IconButton
          label={`Members of ${it.name}`}
          icon={Users}
          onClick={() => setOpen({ members: it })}
        />
        <IconButton label={`Edit ${it.name}`} icon={Pencil} onClick={() => setOpen({ edit: it })} />
        <IconButton label={`Delete ${it.name}`} icon={Trash2} onClick={() => setDoomed(it.name)} />
      </>
    ),
  };

  return (
    <Page
      intro="A channel reaches its members and, if it is open, all who are not guests."
      actions={
        <>
          <SearchInput
            placeholder="Search channels"
            className="flex-1"
            onChange={({ target }) => setSearch(target.value)}
          />
          {canPublish && (
            <Button icon={Plus} onClick={() => setOpen({})}>
              New channel
            </Button>
          )}
        </>
      }
    >
      <Card>
        <Loaded query={channels}>
          {(all) => (
            <Table
              label="Channels"
              rows={all.filter(({ name }) =>
                name.toLowerCase().includes(search.trim().toLowerCase()),
              )}
              rowKey={({ name }) => name}
              columns={isAdmin ? [...columns, actions] : columns}
              empty={
                <Empty
                  icon={Hash}
                  title={search ? 'No channel matches' : 'No channels yet'}
                  text="Publishing to a new name creates its channel."
                />
              }
            />
          )}
        </Loaded>
      </Card>
      {isAdmin && <WatchedTables />}
      {doomed && (
        <DeleteDialog
          kind="channel"
          name={doomed}
          description="All of its notifications are erased, from every inbox too."
          onDelete={() => hub.request('DELETE', '/api/channels/{name}', { path: { name: doomed } })}
          onClose={() => setDoomed(undefined)}
        />
      )}
      {open?.members ? (
        <MembersSheet channel={open.members} onClose={close} />
      ) : (
        open && <ChannelDialog channel={open.edit} onClose={close} />
      )}
    </Page>
  );
}

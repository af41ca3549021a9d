'use client';

import { ScrollText } from 'lucide-react';
import type { ReactNode } from 'react';
import type { AuditEntry } from 'rowcast-client';
import { formatInstant } from '@/lib/format';
import { hub } from '@/lib/hub';
import { useKeys, usePaged, useUsers } from '@/lib/queries';
import { useChoiceParam } from '@/lib/url';
import { Labelled, Select } from '@/ui/controls';
import { Badge, Card, type Tone } from '@/ui/display';
import { Page } from '@/ui/page';
import { Empty, Loaded, More } from '@/ui/states';
import { Stacked, Table } from '@/ui/table';

const ACTIONS: Record<'all' | AuditEntry['action'], string> = {
  all: 'All actions',
  'auth.login': 'Signed in',
  'auth.login_failed': 'Sign-in failed',
  'auth.logout': 'Signed out',
  'auth.token_minted': 'Token minted',
  'org.created': 'Org created',
  'org.deleted': 'Org deleted',
  'org.away_updated': 'Away defaults changed',
  'user.created': 'User created',
  'user.updated': 'User changed',
  'user.deleted': 'User removed',
  'key.created': 'Key created',
  'key.deleted': 'Key revoked',
  'hook.created': 'Hook created',
  'hook.deleted': 'Hook deleted',
  'destination.created': 'Destination created',
  'destination.updated': 'Destination changed',
  'destination.disabled': 'Destination disabled',
  'destination.deleted': 'Destination deleted',
  'notification.updated': 'Notification edited',
  'channel.created': 'Channel created',
  'channel.updated': 'Channel changed',
  'channel.deleted': 'Channel deleted',
  'member.added': 'Member added',
  'member.removed': 'Member removed',
  'notification.deleted': 'Notification deleted',
};

function toneOf(action: string): Tone {
  if (action.endsWith('failed')) return 'bad';
  if (/(deleted|removed)$/.test(action)) return 'warn';
  return /(created|added)$/.test(action) ? 'good' : 'neutral';
}

/** The log holds ids. Those of accounts that still exist are shown as names. */
function useNames(): (value: unknown) => string {
  const users = useUsers('').data ?? [];
  const keys = useKeys().data ?? [];
  const names = new Map<unknown, string>([
    ...users.map((it) => [it.id, it.email ?? it.username] as const),
    ...keys.map((it) => [it.id, it.name] as const),
  ]);
  return (value) => names.get(value) ?? (typeof value === 'string' ? value : JSON.stringify(value));
}

function factsOf({ target, details }: AuditEntry, nameOf: (value: unknown) => string): string {
  const { mintedBy, ...facts } = details as { mintedBy?: { id: string; name: string | null }[] };
  const minters = mintedBy?.map(({ id, name }) => name ?? id).join(', ') ?? null;
  return Object.entries({ ...facts, 'with a token minted by': minters })
    .filter(([, value]) => value !== null && value !== '' && value !== nameOf(target))
    .map(([field, value]) => `${field.replace('accountId', 'account')}: ${nameOf(value)}`)
    .join(' · ');
}

export function AuditPage(): ReactNode {
  const [action, setAction] = useChoiceParam('action', ACTIONS);
  const nameOf = useNames();
  const entries = usePaged(['audit', action], (before) =>
    hub.request('GET', '/api/audit', {
      query: { action: action === 'all' ? undefined : action, before },
    }),
  );
  return (
    <Page
      intro="Sign-ins and administrative changes, newest first."
      actions={
        <Select
          aria-label="Action"
          className="w-48 md:h-8"
          value={action}
          onChange={({ target }) => setAction(target.value as typeof action)}
        >
          <Labelled options={ACTIONS} />
        </Select>
      }
    >
      <Card>
        <Loaded query={entries}>
          {(rows) => (
            <Table
              label="Audit log"
              rows={rows}
              rowKey={({ id }) => id}
              empty={
                <Empty
                  icon={ScrollText}
                  title="Nothing is recorded"
                  text="Nobody has done this yet."
                />
              }
              columns={[
                {
                  title: 'Action',
                  className: 'w-46 lg:w-56',
                  cell: (it) => (
                    <Stacked
                      main={<Badge tone={toneOf(it.action)}>{ACTIONS[it.action]}</Badge>}
                      detail={formatInstant(it.createdAt)}
                    />
                  ),
                },
                {
                  title: 'By',
                  className: 'lg:w-56',
                  cell: (it) => (
                    <Stacked
                      main={it.actorName}
                      detail={
                        <>
                          <span className="max-lg:hidden">{it.address}</span>
                          <span className="lg:hidden">{nameOf(it.target)}</span>
                        </>
                      }
                    />
                  ),
                },
                {
                  title: 'Subject',
                  minor: true,
                  cell: (it) => <Stacked main={nameOf(it.target)} detail={factsOf(it, nameOf)} />,
                },
              ]}
            />
          )}
        </Loaded>
        <More query={entries} />
      </Card>
    </Page>
  );
}

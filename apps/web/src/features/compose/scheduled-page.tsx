'use client';

import { CalendarClock, X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { Notification } from 'rowcast-client';
import { useSession } from '@/features/auth/session';
import { Audience, senderOf } from '@/features/notification/badges';
import { formatMinute } from '@/lib/format';
import { hub } from '@/lib/hub';
import { usePaged } from '@/lib/queries';
import { IconButton } from '@/ui/button';
import { FormDialog } from '@/ui/dialog';
import { Card } from '@/ui/display';
import { Page } from '@/ui/page';
import { Empty, Loaded, More } from '@/ui/states';
import { Stacked, Table } from '@/ui/table';

export function ScheduledPage(): ReactNode {
  const { isAdmin } = useSession();
  const [cancelling, setCancelling] = useState<Notification>();
  const scheduled = usePaged(
    ['scheduled'],
    (before) => hub.request('GET', '/api/scheduled', { query: { before } }),
    3000,
  );
  return (
    <Page intro={`What ${isAdmin ? 'your org has' : 'you have'} waiting, soonest first.`}>
      <Card>
        <Loaded query={scheduled}>
          {(rows) => (
            <Table
              label="Scheduled"
              rows={rows}
              rowKey={({ id }) => id}
              empty={
                <Empty
                  icon={CalendarClock}
                  title="Nothing is scheduled"
                  text="Give a notification a time when you compose it, and it waits here."
                />
              }
              columns={[
                {
                  title: 'Notification',
                  cell: (it) => (
                    <Stacked
                      main={<span className="font-medium text-ink">{it.title}</span>}
                      detail={it.message}
                    />
                  ),
                },
                { title: 'To', className: 'w-44', minor: true, cell: (it) => <Audience of={it} /> },
                { title: 'From', className: 'w-36', minor: true, cell: senderOf },
                {
                  title: 'Goes out',
                  className: 'w-40 tabular-nums',
                  cell: (it) => it.sendAt && formatMinute(it.sendAt),
                },
                {
                  title: 'Actions',
                  untitled: true,
                  className: 'w-15 text-right',
                  cell: (it) => (
                    <IconButton
                      label={`Cancel ${it.title}`}
                      icon={X}
                      onClick={() => setCancelling(it)}
                    />
                  ),
                },
              ]}
            />
          )}
        </Loaded>
        <More query={scheduled} />
      </Card>
      {cancelling && (
        <FormDialog
          title={`Do not send "${cancelling.title}"?`}
          description="It is erased. If it has gone out meanwhile, it is taken back."
          submit="Do not send"
          danger
          onSubmit={() =>
            hub.request('DELETE', '/api/notifications/{id}', { path: { id: cancelling.id } })
          }
          onClose={() => setCancelling(undefined)}
        />
      )}
    </Page>
  );
}

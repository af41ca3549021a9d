'use client';

import { SendHorizontal } from 'lucide-react';
import type { ReactNode } from 'react';
import { useChoiceParam } from '@/lib/url';
import { Labelled, Select } from '@/ui/controls';
import { Card } from '@/ui/display';
import { Page } from '@/ui/page';
import { Empty } from '@/ui/states';
import { Entries } from './entries';
import { useDestinations } from './queries';

const STATUSES = {
  all: 'Any status',
  pending: 'Pending',
  sent: 'Sent',
  skipped: 'Skipped',
  failed: 'Failed',
};

export function OutboxPage(): ReactNode {
  const known = useDestinations().data ?? [];
  const destinations: Record<string, string> = {
    all: 'Any destination',
    ...Object.fromEntries(known.map(({ id, name }) => [id, name])),
  };
  const [destination, setDestination] = useChoiceParam('destination', destinations);
  const [status, setStatus] = useChoiceParam('status', STATUSES);
  return (
    <Page
      intro="What the hub has sent to the outside, or is about to, newest first."
      actions={
        <>
          <Select
            aria-label="Destination"
            className="min-w-0 flex-1 sm:w-48 sm:flex-none md:h-8"
            value={destination}
            onChange={({ target }) => setDestination(target.value)}
          >
            <Labelled options={destinations} />
          </Select>
          <Select
            aria-label="Status"
            className="w-34 md:h-8"
            value={status}
            onChange={({ target }) => setStatus(target.value as typeof status)}
          >
            <Labelled options={STATUSES} />
          </Select>
        </>
      }
    >
      <Card>
        <Entries
          filter={{
            destination: destination === 'all' ? undefined : destination,
            status: status === 'all' ? undefined : [status],
          }}
          empty={
            <Empty
              icon={SendHorizontal}
              title="Nothing is here"
              text="Webhooks, chat messages, mail and pushes are listed with each attempt."
            />
          }
        />
      </Card>
    </Page>
  );
}

'use client';

import { useMutation, useQuery } from '@tanstack/react-query';
import { SlidersHorizontal } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { Channel, Preference } from 'rowcast-client';
import { ChannelName } from '@/features/channels/channel-name';
import { hub } from '@/lib/hub';
import { useChannels } from '@/lib/queries';
import { THRESHOLDS } from '@/lib/vocabulary';
import { Labelled, Select, Switch } from '@/ui/controls';
import { Card } from '@/ui/display';
import { Page } from '@/ui/page';
import { Empty, Loaded } from '@/ui/states';
import { Table } from '@/ui/table';

const load = async (): Promise<Preference[]> =>
  (await hub.request('GET', '/api/inbox/preferences')).data.channels;

const preferenceOf = (all: Preference[], channel: string): Preference =>
  all.find((it) => it.channel === channel) ?? { channel, muted: false, minPriority: 'low' };

const replaced = (all: Preference[], changed: Preference): Preference[] => [
  ...all.filter(({ channel }) => channel !== changed.channel),
  changed,
];

function Preferences({ channels, saved }: { channels: Channel[]; saved: Preference[] }): ReactNode {
  const [edits, setEdits] = useState<Preference[]>([]);
  const { mutate } = useMutation({
    // The hub replaces the whole list, so changes take turns and each starts from what is stored.
    scope: { id: 'preferences' },
    mutationFn: async (changed: Preference) => {
      const body = { channels: replaced(await load(), changed) };
      await hub.request('PUT', '/api/inbox/preferences', { body });
    },
    onError: () => setEdits([]),
  });
  const rows = channels.map((channel) => ({
    channel,
    preference: preferenceOf([...edits, ...saved], channel.name),
  }));
  const change = (changed: Preference): void => {
    setEdits(replaced(edits, changed));
    mutate(changed);
  };
  return (
    <Table
      label="Preferences"
      rows={rows}
      rowKey={({ channel }) => channel.name}
      empty={
        <Empty
          icon={SlidersHorizontal}
          title="No channels yet"
          text="Once there are some, choose here what each may send you."
        />
      }
      columns={[
        { title: 'Channel', cell: ({ channel }) => <ChannelName of={channel} /> },
        {
          title: 'Send me',
          className: 'w-40 sm:w-48',
          cell: ({ preference }) => (
            <Select
              aria-label={`Lowest priority for ${preference.channel}`}
              className="md:h-8"
              disabled={preference.muted}
              value={preference.muted ? 'critical' : preference.minPriority}
              onChange={({ target }) =>
                change({ ...preference, minPriority: target.value as Preference['minPriority'] })
              }
            >
              <Labelled options={THRESHOLDS} />
            </Select>
          ),
        },
        {
          title: 'Muted',
          className: 'w-16 text-right sm:w-24',
          cell: ({ preference }) => (
            <Switch
              aria-label={`Mute ${preference.channel}`}
              checked={preference.muted}
              onCheckedChange={(muted) => change({ ...preference, muted })}
            />
          ),
        },
      ]}
    />
  );
}

export function PreferencesPage(): ReactNode {
  const channels = useChannels();
  const preferences = useQuery({ queryKey: ['preferences'], queryFn: load });
  return (
    <Page intro="Choose what reaches your inbox. Direct and critical notifications always do.">
      <Card>
        <Loaded query={preferences}>
          {(saved) => (
            <Loaded query={channels}>
              {(all) => <Preferences channels={all} saved={saved} />}
            </Loaded>
          )}
        </Loaded>
      </Card>
    </Page>
  );
}

import { AlarmClock, AlarmClockOff, CalendarClock, Clock, Sunrise } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { InboxItem } from 'rowcast-client';
import { toast } from 'sonner';
import { formatMinute, MINUTE, plural, toLocalInput } from '@/lib/format';
import { hub } from '@/lib/hub';
import { useAction } from '@/lib/queries';
import { IconButton } from '@/ui/button';
import { Input } from '@/ui/controls';
import { FormDialog } from '@/ui/dialog';
import { Field } from '@/ui/form';
import { Menu, MenuItem, MenuSeparator } from '@/ui/menu';

const inHours = (hours: number): Date => new Date(Date.now() + hours * 60 * MINUTE);

function morningIn(days: number): Date {
  const now = new Date();
  return new Date(now.getFullYear(), now.getMonth(), now.getDate() + days, 8);
}

const PRESETS = [
  { label: 'For an hour', icon: Clock, until: () => inHours(1) },
  { label: 'For four hours', icon: Clock, until: () => inHours(4) },
  { label: 'Until tomorrow morning', icon: Sunrise, until: () => morningIn(1) },
  {
    label: 'Until Monday morning',
    icon: Sunrise,
    until: () => morningIn(7 - ((new Date().getDay() + 6) % 7)),
  },
];

async function snooze(items: InboxItem[], until: Date): Promise<void> {
  const body = { until: until.toJSON() };
  for (const { id } of items)
    await hub.request('POST', '/api/inbox/{id}/snooze', { path: { id }, body });
  toast(`Snoozed ${plural(items.length, 'notification')} until ${formatMinute(body.until)}.`);
}

async function unsnooze(items: InboxItem[]): Promise<void> {
  for (const { id } of items)
    await hub.request('POST', '/api/inbox/{id}/unsnooze', { path: { id } });
}

/** Snoozes the items, or brings back those that are snoozed. */
export function Snooze(props: { on: InboxItem[]; onAct: (ids: string[]) => void }): ReactNode {
  const items = props.on;
  const attempt = useAction();
  const act = (change: () => Promise<void>): Promise<void> => {
    props.onAct(items.map(({ id }) => id));
    return change();
  };
  const [picking, setPicking] = useState(false);
  return (
    <>
      <Menu align="end" trigger={<IconButton label="Snooze" icon={AlarmClock} />}>
        {PRESETS.map(({ label, icon, until }) => (
          <MenuItem
            key={label}
            icon={icon}
            onSelect={() => attempt(() => act(() => snooze(items, until())))}
          >
            {label}
          </MenuItem>
        ))}
        <MenuSeparator />
        <MenuItem icon={CalendarClock} onSelect={() => setPicking(true)}>
          Pick a time
        </MenuItem>
      </Menu>
      {items.some(({ state }) => state.snoozedUntil) && (
        <IconButton
          label="Unsnooze"
          icon={AlarmClockOff}
          onClick={() => attempt(() => act(() => unsnooze(items)))}
        />
      )}
      {picking && (
        <FormDialog
          title={`Snooze ${plural(items.length, 'notification')}`}
          description="What you snooze leaves your inbox, and comes back unread."
          submit="Snooze"
          onSubmit={(values) => act(() => snooze(items, new Date(values.text('until'))))}
          onClose={() => setPicking(false)}
        >
          <Field name="until" label="Until">
            <Input type="datetime-local" defaultValue={toLocalInput(morningIn(1))} />
          </Field>
        </FormDialog>
      )}
    </>
  );
}

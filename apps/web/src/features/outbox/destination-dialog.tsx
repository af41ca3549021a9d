import { type ReactNode, useState } from 'react';
import type { Destination } from 'rowcast-client';
import { hub } from '@/lib/hub';
import { splitList } from '@/lib/split-list';
import { THRESHOLDS } from '@/lib/vocabulary';
import { Checkbox, Input, Labelled, Select } from '@/ui/controls';
import { FormDialog } from '@/ui/dialog';
import { Field, type Values } from '@/ui/form';

export const DESTINATION_TYPES: Record<Destination['type'], string> = {
  webhook: 'Webhook',
  slack: 'Slack',
  teams: 'Teams',
  email: 'Email',
};

const EVENTS = [
  ['item.updated', 'Edits and withdrawals'],
  ['item.answered', 'Answers to forms'],
  ['notify', 'Bare notifies and watched tables'],
] as const;

function AddressField({ type, of }: { type: Destination['type']; of?: Destination }): ReactNode {
  return type === 'email' ? (
    <Field key="to" name="to" label="Addresses" hint="Separated by commas.">
      <Input defaultValue={of?.to.join(', ')} inputMode="email" autoCapitalize="none" />
    </Field>
  ) : (
    <Field
      key="url"
      name="url"
      label="URL"
      optional={of !== undefined}
      hint={of ? `Leave it empty to keep the one at ${of.host}.` : 'It is not shown again.'}
    >
      <Input placeholder="https://" inputMode="url" autoComplete="off" autoCapitalize="none" />
    </Field>
  );
}

/** Changes the destination `of`, or makes a new one. */
export function DestinationDialog(props: {
  of?: Destination;
  onSecret: (secret: string) => void;
  onClose: () => void;
}): ReactNode {
  const { of } = props;
  const [type, setType] = useState(of?.type ?? 'webhook');

  const save = async (values: Values): Promise<void> => {
    const body = {
      name: values.text('name'),
      url: values.optional('url'),
      to: splitList(values.text('to')),
      channels: splitList(values.text('channels')),
      minPriority: values.text('minPriority') as Destination['minPriority'],
      unreadFor: values.optional('unreadFor') ?? '0s',
      events: values.all('events') as Destination['events'],
    };
    if (of) {
      await hub.request('PATCH', '/api/destinations/{id}', { path: { id: of.id }, body });
      return;
    }
    const { data } = await hub.request('POST', '/api/destinations', { body: { ...body, type } });
    if (type === 'webhook') props.onSecret(data.secret);
  };

  return (
    <FormDialog
      title={of ? `Edit ${of.name}` : 'New destination'}
      submit={of ? 'Save' : 'Create destination'}
      className="sm:max-w-lg"
      onSubmit={save}
      onClose={props.onClose}
    >
      <div className="grid grid-cols-[1fr_8rem] gap-4">
        <Field name="name" label="Name">
          <Input defaultValue={of?.name} autoComplete="off" />
        </Field>
        <Field name="type" label="Type">
          <Select
            value={type}
            disabled={of !== undefined}
            onChange={({ target }) => setType(target.value as typeof type)}
          >
            <Labelled options={DESTINATION_TYPES} />
          </Select>
        </Field>
      </div>
      <AddressField type={type} of={of} />
      <Field
        name="channels"
        label="Channels"
        optional
        hint="Separated by commas. With none, every open channel."
      >
        <Input defaultValue={of?.channels.join(', ')} autoComplete="off" autoCapitalize="none" />
      </Field>
      <div className="grid gap-4 sm:grid-cols-2">
        <Field name="minPriority" label="Send">
          <Select defaultValue={of?.minPriority}>
            <Labelled options={THRESHOLDS} />
          </Select>
        </Field>
        <Field name="unreadFor" label="Only if unread for" optional>
          <Input defaultValue={of?.unreadFor ?? ''} placeholder="Such as 10m" autoComplete="off" />
        </Field>
      </div>
      <fieldset className="grid gap-2">
        <legend className="mb-2 font-medium">Besides new notifications</legend>
        {EVENTS.filter(([event]) => event !== 'notify' || type === 'webhook').map(
          ([event, label]) => (
            <label key={event} className="flex items-center gap-2">
              <Checkbox name="events" value={event} defaultChecked={of?.events.includes(event)} />
              {label}
            </label>
          ),
        )}
      </fieldset>
    </FormDialog>
  );
}

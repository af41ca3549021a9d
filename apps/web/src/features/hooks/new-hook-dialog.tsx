import type { ReactNode } from 'react';
import { ChannelField } from '@/features/channels/channel-field';
import { hub } from '@/lib/hub';
import { useChannels } from '@/lib/queries';
import { Input, Textarea } from '@/ui/controls';
import { FormDialog } from '@/ui/dialog';
import { Field, type Values } from '@/ui/form';

export function NewHookDialog(props: {
  onCreated: (url: string) => void;
  onClose: () => void;
}): ReactNode {
  const channels = useChannels('org').data ?? [];
  const create = async (values: Values): Promise<void> => {
    const body = {
      name: values.text('name'),
      channel: values.text('channel'),
      title: values.optional('title'),
      message: values.optional('message'),
    };
    props.onCreated((await hub.request('POST', '/api/hooks', { body })).data.url);
  };
  return (
    <FormDialog title="New hook" submit="Create hook" onSubmit={create} onClose={props.onClose}>
      <Field name="name" label="Name" hint="Shown as the sender of what it publishes.">
        <Input autoComplete="off" />
      </Field>
      <ChannelField label="Channel" existing={channels} />
      <Field
        name="title"
        label="Title"
        hint="For JSON of your own. Alerts, Slack-style messages and CloudEvents need none."
        optional
      >
        <Input placeholder="Order {{order.id}} was paid" autoComplete="off" />
      </Field>
      <Field name="message" label="Message" optional>
        <Textarea rows={2} placeholder="{{customer.name}} paid {{order.total}}." />
      </Field>
    </FormDialog>
  );
}

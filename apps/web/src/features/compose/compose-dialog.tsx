import { ChevronRight } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { type Draft, RowcastError } from 'rowcast-client';
import { toast } from 'sonner';
import { ChannelField } from '@/features/channels/channel-field';
import { openNotification } from '@/features/notification/open';
import { formatMinute } from '@/lib/format';
import { hub } from '@/lib/hub';
import { useChannels } from '@/lib/queries';
import { splitList } from '@/lib/split-list';
import { PRIORITIES, TYPES } from '@/lib/vocabulary';
import { Checkbox, Input, Options, Segmented, Select, Textarea } from '@/ui/controls';
import { FormDialog } from '@/ui/dialog';
import { Field, type Values } from '@/ui/form';
import { ActionFields, LinkField, readActions } from './link-fields';
import { type Question, Questions, toFields } from './questions';

const TARGETS = { channel: 'Channel', recipient: 'Person' };

const badData = (message: string, cause?: unknown): RowcastError =>
  new RowcastError(message, { fields: { data: message }, cause });

/** Parsing would round such an integer before the hub could refuse it. */
function hasInexactInteger(json: string): boolean {
  const tokens = json.match(/"(?:[^"\\]|\\.)*"|[\d.eE+-]+/g) ?? [];
  return tokens.some((token) => /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token)));
}

function readData(text: string | undefined): Draft['data'] {
  if (text === undefined) return undefined;
  if (hasInexactInteger(text))
    throw badData('Data holds a number too large to keep exactly. Put it in quotes.');
  try {
    return JSON.parse(text) as Draft['data'];
  } catch (cause) {
    throw badData(`Data is not valid JSON: ${(cause as Error).message}`, cause);
  }
}

function readDraft(values: Values, questions: Question[]): Draft {
  const sendAt = values.optional('sendAt');
  return {
    channel: values.optional('channel'),
    recipient: values.optional('recipient'),
    title: values.text('title'),
    message: values.optional('message'),
    priority: values.text('priority') as Draft['priority'],
    type: values.text('type') as Draft['type'],
    source: values.optional('source'),
    tags: splitList(values.text('tags')),
    data: readData(values.optional('data')),
    key: values.optional('key'),
    sendAt: sendAt && new Date(sendAt).toJSON(),
    url: values.optional('url'),
    actions: readActions(values),
    dismissible: values.text('dismissible') === 'on',
    transient: values.text('transient') === 'on',
    form: questions.length > 0 ? { fields: toFields(questions) } : undefined,
  };
}

function Extras(): ReactNode {
  return (
    <details className="group">
      <summary className="flex w-fit list-none items-center gap-1.5 rounded-sm font-medium text-soft hover:text-ink">
        <ChevronRight className="size-4 transition-transform group-open:rotate-90" />
        More options
      </summary>
      <div className="mt-4 grid gap-4 sm:grid-cols-2">
        <Field name="source" label="Source" optional>
          <Input placeholder="A device or system" />
        </Field>
        <Field name="tags" label="Tags" optional>
          <Input placeholder="Separated by commas" />
        </Field>
        <Field name="data" label="Data" optional className="sm:col-span-2">
          <Textarea
            rows={2}
            placeholder='{ "order": 42 }'
            spellCheck={false}
            className="font-mono"
          />
        </Field>
        <Field
          name="key"
          label="Key"
          optional
          hint="Replaces the open notification that has the same key."
          className="sm:col-span-2"
        >
          <Input autoComplete="off" autoCapitalize="none" />
        </Field>
        <ActionFields />
        <label className="flex items-center gap-2">
          <Checkbox name="dismissible" defaultChecked />
          Can be dismissed
        </label>
        <label className="flex items-center gap-2">
          <Checkbox name="transient" />
          Transient: live only, not stored
        </label>
      </div>
    </details>
  );
}

export function ComposeDialog({ onClose }: { onClose: () => void }): ReactNode {
  const [target, setTarget] = useState<keyof typeof TARGETS>('channel');
  const [questions, setQuestions] = useState<Question[]>([]);
  const [isLater, setIsLater] = useState(false);
  const channels = useChannels().data ?? [];

  const publish = async (values: Values): Promise<void> => {
    const notification = await hub.publish(readDraft(values, questions));
    if (notification.sendAt) {
      toast.success(`Scheduled for ${formatMinute(notification.sendAt)}.`);
      return;
    }
    toast.success('Published.', {
      action: { label: 'Track delivery', onClick: () => openNotification(notification) },
    });
  };

  return (
    <FormDialog
      title="New notification"
      submit={isLater ? 'Schedule' : 'Publish'}
      className="sm:max-w-xl"
      onSubmit={publish}
      onClose={onClose}
    >
      <div className="flex items-end gap-2">
        {target === 'channel' ? (
          <ChannelField label="To channel" existing={channels} className="flex-1" />
        ) : (
          <Field name="recipient" label="To person" className="flex-1">
            <Input placeholder="Email, id or external id" autoCapitalize="none" />
          </Field>
        )}
        <div className="flex h-9 items-center">
          <Segmented label="Audience" value={target} options={TARGETS} onChange={setTarget} />
        </div>
      </div>
      <Field name="title" label="Title">
        <Input autoComplete="off" />
      </Field>
      <Field name="message" label="Message" optional>
        <Textarea />
      </Field>
      <LinkField />
      <div className="grid grid-cols-2 gap-4">
        <Field name="priority" label="Priority">
          <Select defaultValue="medium">
            <Options values={PRIORITIES} />
          </Select>
        </Field>
        <Field name="type" label="Type">
          <Select>
            <Options values={TYPES} />
          </Select>
        </Field>
      </div>
      <Field name="sendAt" label="Send later, at" optional>
        <Input type="datetime-local" onChange={({ target }) => setIsLater(target.value !== '')} />
      </Field>
      <Questions value={questions} onChange={setQuestions} />
      <Extras />
    </FormDialog>
  );
}

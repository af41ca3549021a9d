import { type ReactNode, useId, useState } from 'react';
import type { AwaySettings } from 'rowcast-client';
import { toast } from 'sonner';
import { THRESHOLDS } from '@/lib/vocabulary';
import { Input, Labelled, Select, Switch } from '@/ui/controls';
import { Card } from '@/ui/display';
import { Field, Form, Submit, type Values } from '@/ui/form';

type Email = AwaySettings['email'];

const DIGESTS: Record<Email['digest'], string> = {
  off: 'One mail for each',
  hourly: 'An hourly digest',
  daily: 'A daily digest',
};

function readSettings(values: Values): AwaySettings {
  const common = (part: string): AwaySettings['push'] => ({
    enabled: values.text(`${part}.enabled`) === 'on',
    minPriority: values.text(`${part}.minPriority`) as Email['minPriority'],
  });
  const quietHours = { from: values.text('quietHours.from'), to: values.text('quietHours.to') };
  return {
    email: {
      ...common('email'),
      unreadFor: values.optional('email.unreadFor') ?? '0s',
      digest: values.text('email.digest') as Email['digest'],
      digestAt: values.text('email.digestAt'),
    },
    push: common('push'),
    quietHours: values.text('quietHours.enabled') === 'on' ? quietHours : null,
    timeZone: values.text('timeZone'),
  };
}

function Part(props: {
  name: string;
  title: string;
  text: string;
  on: boolean;
  note?: ReactNode;
  children: ReactNode;
}): ReactNode {
  const id = useId();
  return (
    <Card>
      <div role="group" aria-labelledby={id} className="grid grid-cols-1 gap-4 p-4">
        <div className="flex items-start justify-between gap-4">
          <div className="min-w-0">
            <h2 id={id} className="font-semibold">
              {props.title}
            </h2>
            <p className="text-muted">{props.text}</p>
          </div>
          <Switch
            key={String(props.on)}
            name={`${props.name}.enabled`}
            aria-labelledby={id}
            defaultChecked={props.on}
          />
        </div>
        {props.note}
        <div className="grid gap-4 sm:grid-cols-2 xl:grid-cols-4">{props.children}</div>
      </div>
    </Card>
  );
}

function Threshold({ part, value }: { part: string; value: string }): ReactNode {
  return (
    <Field name={`${part}.minPriority`} label="Send">
      <Select defaultValue={value}>
        <Labelled options={THRESHOLDS} />
      </Select>
    </Field>
  );
}

function TimeZoneField({ value }: { value: string }): ReactNode {
  const [here] = useState(() => Intl.DateTimeFormat().resolvedOptions().timeZone);
  const zones = new Set([value, here, 'UTC', ...Intl.supportedValuesOf('timeZone')]);
  return (
    <Field
      name="timeZone"
      label="Time zone"
      hint={`For digests too. This browser is in ${here}.`}
      className="sm:col-span-2"
    >
      <Select defaultValue={value}>
        {[...zones].map((zone) => (
          <option key={zone}>{zone}</option>
        ))}
      </Select>
    </Field>
  );
}

/** For a user's own settings and for the org's defaults. Children go beside its submit button. */
export function AwayForm(props: {
  settings: AwaySettings;
  onSave: (settings: AwaySettings) => Promise<unknown>;
  emailNote?: ReactNode;
  pushNote?: ReactNode;
  children?: ReactNode;
}): ReactNode {
  const { email, push, quietHours, timeZone } = props.settings;
  const save = async (values: Values): Promise<void> => {
    await props.onSave(readSettings(values));
    toast.success('Saved.');
  };
  return (
    <Form onSubmit={save}>
      <Part
        name="email"
        title="Email"
        text="For what is still unread. A critical notification never waits for a digest."
        on={email.enabled}
        note={props.emailNote}
      >
        <Threshold part="email" value={email.minPriority} />
        <Field name="email.unreadFor" label="Only if unread for" optional>
          <Input
            defaultValue={email.unreadFor === '0s' ? '' : email.unreadFor}
            placeholder="Such as 10m"
            autoComplete="off"
          />
        </Field>
        <Field name="email.digest" label="As">
          <Select defaultValue={email.digest}>
            <Labelled options={DIGESTS} />
          </Select>
        </Field>
        <Field name="email.digestAt" label="Daily digest at">
          <Input type="time" defaultValue={email.digestAt} />
        </Field>
      </Part>
      <Part
        name="push"
        title="Push"
        text="To each browser or phone where it was turned on, even with the console closed."
        on={push.enabled}
        note={props.pushNote}
      >
        <Threshold part="push" value={push.minPriority} />
      </Part>
      <Part
        name="quietHours"
        title="Quiet hours"
        text="All but critical notifications wait until these end."
        on={quietHours !== null}
      >
        <Field name="quietHours.from" label="From">
          <Input type="time" defaultValue={quietHours?.from ?? '22:00'} />
        </Field>
        <Field name="quietHours.to" label="Until">
          <Input type="time" defaultValue={quietHours?.to ?? '07:00'} />
        </Field>
        <TimeZoneField value={timeZone} />
      </Part>
      {/* On the left, where no toast covers them. */}
      <div className="grid gap-2 [&>div]:flex-row-reverse">
        <Submit label="Save">{props.children}</Submit>
      </div>
    </Form>
  );
}

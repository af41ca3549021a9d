import { type ReactNode, useId } from 'react';
import type { Channel } from 'rowcast-client';
import { Input } from '@/ui/controls';
import { Field } from '@/ui/form';

/** Takes any name, and suggests those that exist. */
export function ChannelField(props: {
  label: string;
  existing: Channel[];
  className?: string;
}): ReactNode {
  const list = useId();
  return (
    <>
      <Field name="channel" label={props.label} className={props.className}>
        <Input list={list} placeholder="Existing or new" autoComplete="off" autoCapitalize="none" />
      </Field>
      <datalist id={list}>
        {props.existing.map(({ name }) => (
          <option key={name} value={name} />
        ))}
      </datalist>
    </>
  );
}

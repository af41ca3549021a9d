import type { ReactNode } from 'react';
import type { Draft } from 'rowcast-client';
import { Input } from '@/ui/controls';
import { Field, type Values } from '@/ui/form';

const ACTION_SLOTS = [0, 1, 2];

/** Slots after the last one that is filled in are left out. An empty one before it is refused by name. */
export function readActions(values: Values): NonNullable<Draft['actions']> {
  const actions = ACTION_SLOTS.map((at) => ({
    label: values.text(`actions.${at}.label`),
    url: values.text(`actions.${at}.url`),
  }));
  return actions.slice(0, actions.findLastIndex(({ label, url }) => label || url) + 1);
}

export function LinkField({ value }: { value?: string }): ReactNode {
  return (
    <Field name="url" label="Link" optional>
      <Input defaultValue={value} placeholder="https://" inputMode="url" autoCapitalize="none" />
    </Field>
  );
}

export function ActionFields({ value = [] }: { value?: Draft['actions'] }): ReactNode {
  return ACTION_SLOTS.map((at) => (
    <div key={at} className="grid grid-cols-2 gap-4 sm:col-span-2">
      <Field name={`actions.${at}.label`} label={`Action ${at + 1}`} optional>
        <Input defaultValue={value[at]?.label} placeholder="Label" autoComplete="off" />
      </Field>
      <Field name={`actions.${at}.url`} label={`Address ${at + 1}`} optional>
        <Input
          defaultValue={value[at]?.url}
          placeholder="https://"
          inputMode="url"
          autoCapitalize="none"
        />
      </Field>
    </div>
  ));
}

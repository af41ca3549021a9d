import type { ReactNode } from 'react';
import { RowcastError } from 'rowcast-client';
import { Input } from './controls';
import { FormDialog } from './dialog';
import { Field } from './form';

/** For what cannot be brought back: it asks for the name to be typed. */
export function DeleteDialog(props: {
  kind: string;
  name: string;
  description: string;
  onDelete: () => Promise<unknown>;
  onClose: () => void;
}): ReactNode {
  const { kind, name } = props;
  const confirm = async (typed: string): Promise<unknown> => {
    if (typed.trim() === name) return props.onDelete();
    const message = `That is not "${name}".`;
    throw new RowcastError(message, { fields: { confirmation: message } });
  };
  return (
    <FormDialog
      title={`Delete ${name}?`}
      description={`${props.description} This cannot be undone.`}
      submit={`Delete ${kind}`}
      danger
      onSubmit={(values) => confirm(values.text('confirmation'))}
      onClose={props.onClose}
    >
      <Field name="confirmation" label={`Type ${name} to confirm`}>
        <Input autoComplete="off" autoCapitalize="none" />
      </Field>
    </FormDialog>
  );
}

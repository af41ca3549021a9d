import { type ReactNode, useId } from 'react';
import type { FormField, Notification } from 'rowcast-client';
import { formatInstant, toLocalInput } from '@/lib/format';
import { hub } from '@/lib/hub';
import { cn } from '@/ui/cn';
import { Input, Select, Textarea } from '@/ui/controls';
import { Field, Form, Submit, useFieldError, type Values } from '@/ui/form';

const labelOf = (field: FormField): string => field.label ?? field.name;

function Choices({ field, options }: { field: FormField; options: string[] }): ReactNode {
  const id = useId();
  const error = useFieldError(field.name);
  const single = field.type === 'yesno';
  return (
    <div role="group" aria-labelledby={id} className="grid grid-cols-1 gap-1.5">
      <div className="flex items-baseline justify-between gap-2">
        <span id={id} className="min-w-0 font-medium wrap-anywhere">
          {labelOf(field)}
        </span>
        {!field.required && <span className="text-xs text-muted">Optional</span>}
      </div>
      <div className="flex flex-wrap gap-2">
        {options.map((option) => (
          <label
            key={option}
            className={cn(
              'flex min-h-9 cursor-pointer items-center gap-2 rounded-lg border border-edge bg-raised px-3 wrap-anywhere shadow-control has-checked:border-accent has-checked:text-accent',
              single && 'flex-1',
              error && 'border-bad',
            )}
          >
            <input
              type={single ? 'radio' : 'checkbox'}
              name={field.name}
              value={option}
              required={single && field.required}
              className="accent-brand"
            />
            {option}
          </label>
        ))}
      </div>
    </div>
  );
}

/** The hub checks every bound. Those that the browser can check too are passed to it. */
function controlFor({ type, options = [], min, max }: FormField): ReactNode {
  if (type === 'textarea') return <Textarea />;
  if (type === 'number') return <Input type="number" step="any" min={min} max={max} />;
  if (type === 'datetime') {
    const [from, to] = [min, max].map((bound) =>
      typeof bound === 'string' && /T.*Z$/.test(bound) ? toLocalInput(new Date(bound)) : undefined,
    );
    return <Input type="datetime-local" min={from} max={to} />;
  }
  if (type !== 'select') return <Input />;
  return (
    <Select>
      <option value="">Choose…</option>
      {options.map((option) => (
        <option key={option} value={option}>
          {option}
        </option>
      ))}
    </Select>
  );
}

function Question({ field }: { field: FormField }): ReactNode {
  if (field.type === 'yesno') return <Choices field={field} options={['Yes', 'No']} />;
  if (field.type === 'multiselect') return <Choices field={field} options={field.options ?? []} />;
  return (
    <Field name={field.name} label={labelOf(field)} optional={!field.required}>
      {controlFor(field)}
    </Field>
  );
}

function readAnswer({ name, type }: FormField, values: Values): unknown {
  if (type === 'multiselect') return values.all(name);
  const text = values.text(name);
  if (text === '') return undefined;
  if (type === 'number') return Number(text);
  if (type === 'yesno') return text === 'Yes';
  return type === 'datetime' ? new Date(text).toISOString() : text;
}

export function AnswerForm({ id, fields }: { id: string; fields: FormField[] }): ReactNode {
  const answer = (typed: Values): Promise<unknown> => {
    const values = Object.fromEntries(fields.map((it) => [it.name, readAnswer(it, typed)]));
    return hub.request('POST', '/api/notifications/{id}/answer', {
      path: { id },
      body: { values },
    });
  };
  return (
    <Form onSubmit={answer} className="rounded-xl border bg-subtle p-4">
      {fields.map((field) => (
        <Question key={field.name} field={field} />
      ))}
      <Submit label="Send answer" />
    </Form>
  );
}

function formatAnswer({ type }: FormField, value: unknown): string {
  if (typeof value === 'boolean') return value ? 'Yes' : 'No';
  if (Array.isArray(value)) return value.join(', ');
  if (typeof value !== 'string' && typeof value !== 'number') return 'No answer';
  return type === 'datetime' ? formatInstant(value) : String(value);
}

export function Answers(props: {
  fields: FormField[];
  response: NonNullable<Notification['response']>;
}): ReactNode {
  const { values, by, at } = props.response;
  return (
    <div className="overflow-hidden rounded-xl border">
      <p className="bg-good-tint px-4 py-2.5 font-medium wrap-anywhere text-good">
        Answered by {by.name}, {formatInstant(at)}
      </p>
      {/* A guest is not told who else answered, or what. */}
      <dl hidden={by.id === ''} className="grid gap-3 border-t p-4 wrap-anywhere">
        {props.fields.map((field) => (
          <div key={field.name}>
            <dt className="text-xs text-muted">{labelOf(field)}</dt>
            <dd className="whitespace-pre-wrap">{formatAnswer(field, values[field.name])}</dd>
          </div>
        ))}
      </dl>
    </div>
  );
}

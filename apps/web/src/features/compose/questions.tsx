import { Plus, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import type { FormField } from 'rowcast-client';
import { splitList } from '@/lib/split-list';
import { Button, IconButton } from '@/ui/button';
import { Checkbox, Input, Labelled, Select } from '@/ui/controls';

const KINDS: Record<FormField['type'], string> = {
  yesno: 'Yes or no',
  text: 'Short text',
  textarea: 'Long text',
  number: 'Number',
  select: 'One choice',
  multiselect: 'Several choices',
  datetime: 'Date and time',
};

export interface Question {
  key: number;
  label: string;
  type: FormField['type'];
  required: boolean;
  /** Separated by commas. */
  options: string;
}

const hasOptions = (type: Question['type']): boolean => type === 'select' || type === 'multiselect';

export function toFields(questions: Question[]): FormField[] {
  return questions.map((question, index) => ({
    name: `q${index + 1}`,
    label: question.label,
    type: question.type,
    required: question.required,
    options: hasOptions(question.type) ? splitList(question.options) : undefined,
  }));
}

/** Builds the form that recipients will answer. */
export function Questions(props: {
  value: Question[];
  onChange: (value: Question[]) => void;
}): ReactNode {
  const { value, onChange } = props;
  const change = (key: number, changes: Partial<Question>): void =>
    onChange(value.map((it) => (it.key === key ? { ...it, ...changes } : it)));
  const add = (): void => {
    const key = (value.at(-1)?.key ?? 0) + 1;
    onChange([...value, { key, label: '', type: 'yesno', required: true, options: '' }]);
  };
  return (
    <>
      {value.map(({ key, ...question }, index) => (
        <div
          key={key}
          role="group"
          aria-label={`Question ${index + 1}`}
          className="flex flex-wrap items-center gap-2 rounded-xl border bg-subtle p-2.5"
        >
          <Input
            aria-label="Question"
            placeholder="What do you want to ask?"
            required
            autoFocus
            className="sm:w-auto sm:flex-1"
            value={question.label}
            onChange={({ target }) => change(key, { label: target.value })}
          />
          <Select
            aria-label="Kind of answer"
            className="w-36 max-sm:flex-1"
            value={question.type}
            onChange={({ target }) => change(key, { type: target.value as Question['type'] })}
          >
            <Labelled options={KINDS} />
          </Select>
          <label className="flex items-center gap-2 pl-1">
            <Checkbox
              checked={question.required}
              onCheckedChange={(on) => change(key, { required: on === true })}
            />
            Required
          </label>
          <IconButton
            label="Remove question"
            icon={Trash2}
            onClick={() => onChange(value.filter((it) => it.key !== key))}
          />
          {hasOptions(question.type) && (
            <Input
              aria-label="Choices"
              placeholder="Choices, separated by commas"
              required
              value={question.options}
              onChange={({ target }) => change(key, { options: target.value })}
            />
          )}
        </div>
      ))}
      <Button
        variant="ghost"
        icon={Plus}
        className="-my-1 -ml-2 justify-self-start px-2"
        onClick={add}
      >
        Ask a question
      </Button>
    </>
  );
}

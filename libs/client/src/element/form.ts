import { html, nothing, type TemplateResult } from 'lit';
import type { FormField, InboxItem } from '../model.js';
import type { Context } from './context.js';
import { icon } from './icons.js';
import type { Wording } from './labels.js';

/** Controls are named by position, since a field called "submit" would hide the form's own. */
const nameOf = (index: number): string => `field-${index}`;

function choices(field: FormField, name: string, wording: Wording): TemplateResult {
  const isYesNo = field.type === 'yesno';
  const options = isYesNo ? (['yes', 'no'] as const) : (field.options ?? []);
  return html`<fieldset>
    <legend>${field.label ?? field.name}</legend>
    ${options.map(
      (option) =>
        html`<label class="choice">
          <input
            type=${isYesNo ? 'radio' : 'checkbox'}
            name=${name}
            value=${option}
            ?required=${isYesNo && field.required}
          />
          ${isYesNo ? wording.label(option as 'yes' | 'no') : option}
        </label>`,
    )}
  </fieldset>`;
}

function control(
  { type, required, options = [], min, max }: FormField,
  name: string,
): TemplateResult {
  switch (type) {
    case 'textarea':
      return html`<textarea name=${name} rows="3" ?required=${required}></textarea>`;
    case 'select':
      return html`<select name=${name} ?required=${required}>
        <option></option>
        ${options.map((option) => html`<option value=${option}>${option}</option>`)}
      </select>`;
    case 'number':
      return html`<input
        type="number"
        step="any"
        name=${name}
        min=${min ?? nothing}
        max=${max ?? nothing}
        ?required=${required}
      />`;
    default:
      return html`<input
        type=${type === 'datetime' ? 'datetime-local' : 'text'}
        name=${name}
        ?required=${required}
      />`;
  }
}

function valuesOf(fields: FormField[], data: FormData): Record<string, unknown> {
  const pairs = fields.flatMap(({ name, type }, index): [string, unknown][] => {
    const given = data.getAll(nameOf(index)) as string[];
    const [first] = given;
    if (!first) return [];
    if (type === 'multiselect') return [[name, given]];
    if (type === 'number') return [[name, Number(first)]];
    // The control gives local time without a zone, which the hub would take for UTC.
    return [[name, type === 'datetime' ? new Date(first) : first]];
  });
  return Object.fromEntries(pairs);
}

function shown(value: unknown, { type }: FormField, wording: Wording): string {
  if (type === 'yesno') return wording.label(value ? 'yes' : 'no');
  return type === 'datetime' ? wording.moment(value as string) : [value].flat().join(', ');
}

function answered(fields: FormField[], values: object, wording: Wording): TemplateResult {
  const given = new Map<string, unknown>(Object.entries(values));
  const rows = fields
    .filter(({ name }) => given.has(name))
    .map(
      (field) =>
        html`<p>
          <span>${field.label ?? field.name}</span> ${shown(given.get(field.name), field, wording)}
        </p>`,
    );
  return html`<div class="answer" part="answer">
    <strong>${icon('check')}${wording.label('answered')}</strong>${rows}
  </div>`;
}

/** The item's form while it is open, and then its answer. */
export function form(context: Context, item: InboxItem): TemplateResult | typeof nothing {
  const { inbox, wording, attempt } = context;
  if (!item.form) return nothing;
  const { fields } = item.form;
  if (item.response) return answered(fields, item.response.values, wording);

  const send = async (element: HTMLFormElement): Promise<void> => {
    // Disabling the button would take the focus away from it.
    if (element.ariaBusy) return;
    element.ariaBusy = 'true';
    const answer = inbox.answer(item.id, valuesOf(fields, new FormData(element)));
    await attempt(answer.then(() => inbox.apply('read', [item.id])));
    element.ariaBusy = null;
  };
  const submit = (event: SubmitEvent): void => {
    event.preventDefault();
    void send(event.target as HTMLFormElement);
  };
  return html`<form part="form" @submit=${submit}>
    ${fields.map((field, index) =>
      field.type === 'yesno' || field.type === 'multiselect'
        ? choices(field, nameOf(index), wording)
        : html`<label class="field">
            <span>${field.label ?? field.name}</span>${control(field, nameOf(index))}
          </label>`,
    )}
    <button class="primary" part="submit">${wording.label('send')}</button>
  </form>`;
}

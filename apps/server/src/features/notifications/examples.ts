// Whole bodies for Swagger UI. One put together from every field's example would contradict itself.
import type { Draft, Edit } from '#domain';

const LATE: Draft = {
  channel: 'dock-4',
  title: 'Truck 7 is late',
  message: 'Expected at 10:45.',
  priority: 'high',
};

const APPROVAL: Draft = {
  recipient: 'admin@example.com',
  title: 'Overtime at dock 4',
  form: {
    fields: [
      { name: 'approve', type: 'yesno', label: 'Approve it?', required: true },
      { name: 'hours', type: 'number', min: 1, max: 4 },
    ],
  },
};

export const PUBLISH_EXAMPLES = {
  channel: { summary: 'To a channel', value: LATE },
  direct: { summary: 'To one user, with a form', value: APPROVAL },
};

export const BATCH_EXAMPLES = {
  two: {
    summary: 'Two at once',
    value: { notifications: [LATE, { channel: 'yard', title: 'Gate 2 is open' }] },
  },
};

export const EDIT_EXAMPLES = {
  edit: { summary: 'Edit', value: { message: 'Expected at 11:15.' } satisfies Edit },
  withdraw: { summary: 'Withdraw', value: { status: 'withdrawn' } satisfies Edit },
};

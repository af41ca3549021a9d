import type { Notification } from './model.js';

/** What a compact frame means by leaving a member out. The hub shares this file. */
export const omitted = (): Partial<Notification> => ({
  channel: null,
  recipient: null,
  recipientEmail: null,
  message: '',
  priority: 'medium',
  type: 'info',
  source: null,
  tags: [],
  data: {},
  dismissible: true,
  transient: false,
  form: null,
  status: 'open',
  response: null,
  updatedAt: null,
});

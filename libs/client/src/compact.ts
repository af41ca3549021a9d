import type { Notification } from './model.js';

/**
 * What a compact frame means by leaving a member out. The hub shares this file. Members that are
 * always sent have a place too, so that every notification has one shape and is quick to copy.
 */
export const omitted = (sender?: Notification['sender']): Partial<Notification> => ({
  id: undefined,
  channel: null,
  recipient: null,
  recipientEmail: null,
  title: undefined,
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
  sender,
  createdAt: undefined,
  updatedAt: null,
});

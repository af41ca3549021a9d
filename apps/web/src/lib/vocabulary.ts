import type { Notification } from 'rowcast-client';

export const PRIORITIES: Notification['priority'][] = ['low', 'medium', 'high', 'critical'];
export const TYPES: Notification['type'][] = ['info', 'success', 'warning', 'error'];

/** What each lowest priority lets through. */
export const THRESHOLDS = {
  low: 'Everything',
  medium: 'Medium and up',
  high: 'High and up',
  critical: 'Critical only',
};

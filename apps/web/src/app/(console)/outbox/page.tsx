export { OutboxPage as default } from '@/features/outbox/outbox-page';

export const metadata = { title: 'Outbox' };

export { DestinationsPage as default } from '@/features/outbox/destinations-page';

export const metadata = { title: 'Destinations' };

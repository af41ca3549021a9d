export { ScheduledPage as default } from '@/features/compose/scheduled-page';

export const metadata = { title: 'Scheduled' };

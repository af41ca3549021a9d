export { AwayPage as default } from '@/features/away/away-page';

export const metadata = { title: 'When away' };

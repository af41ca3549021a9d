export { HooksPage as default } from '@/features/hooks/hooks-page';

export const metadata = { title: 'Hooks' };

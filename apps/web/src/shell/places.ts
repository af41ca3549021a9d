import {
  Activity,
  Building2,
  CalendarClock,
  Hash,
  Inbox,
  KeyRound,
  type LucideIcon,
  Moon,
  Radio,
  ScrollText,
  Send,
  SendHorizontal,
  SlidersHorizontal,
  Users,
  Webhook,
} from 'lucide-react';

export interface Place {
  href: string;
  title: string;
  icon: LucideIcon;
  needs?: 'canPublish' | 'isAdmin' | 'isOperator';
}

export const SECTIONS: Record<string, Place[]> = {
  Hub: [
    { href: '/', title: 'Live feed', icon: Radio },
    { href: '/channels', title: 'Channels', icon: Hash },
    { href: '/destinations', title: 'Destinations', icon: Webhook, needs: 'isAdmin' },
    { href: '/outbox', title: 'Outbox', icon: SendHorizontal, needs: 'isAdmin' },
    { href: '/operations', title: 'Operations', icon: Activity, needs: 'isAdmin' },
  ],
  You: [
    { href: '/inbox', title: 'Inbox', icon: Inbox },
    { href: '/sent', title: 'Sent', icon: Send, needs: 'canPublish' },
    { href: '/scheduled', title: 'Scheduled', icon: CalendarClock, needs: 'canPublish' },
    { href: '/preferences', title: 'Preferences', icon: SlidersHorizontal },
    { href: '/away', title: 'When away', icon: Moon },
  ],
  Admin: [
    { href: '/users', title: 'Users', icon: Users, needs: 'isAdmin' },
    { href: '/keys', title: 'API keys', icon: KeyRound, needs: 'isAdmin' },
    { href: '/hooks', title: 'Hooks', icon: Webhook, needs: 'isAdmin' },
    { href: '/orgs', title: 'Orgs', icon: Building2, needs: 'isOperator' },
    { href: '/audit', title: 'Audit log', icon: ScrollText, needs: 'isAdmin' },
  ],
};

export function placeAt(pathname: string): Place | undefined {
  return Object.values(SECTIONS)
    .flat()
    .find(({ href }) => href === pathname);
}

import {
  ArrowUpRight,
  BookOpen,
  ChevronsUpDown,
  LockKeyhole,
  LogOut,
  Monitor,
  Moon,
  Sun,
} from 'lucide-react';
import Link from 'next/link';
import { usePathname } from 'next/navigation';
import { useTheme } from 'next-themes';
import { type ReactNode, useState } from 'react';
import { PasswordDialog } from '@/features/auth/password-dialog';
import { hasProviderSession } from '@/features/auth/provider';
import { signOut, useSession } from '@/features/auth/session';
import { onHub } from '@/lib/base-path';
import { capitalize, formatCompact } from '@/lib/format';
import { useAction } from '@/lib/queries';
import { Badge, Person } from '@/ui/display';
import { Menu, MenuCheck, MenuItem, MenuSeparator } from '@/ui/menu';
import { SECTIONS } from './places';

const LINK =
  'group flex h-10 items-center gap-2.5 rounded-lg px-2.5 font-medium text-soft -outline-offset-2 hover:bg-hover hover:text-ink aria-[current=page]:bg-accent/10 aria-[current=page]:text-accent md:h-8';
const THEMES = { light: Sun, dark: Moon, system: Monitor };

function AccountMenu(): ReactNode {
  const me = useSession();
  const run = useAction();
  const { theme, setTheme } = useTheme();
  const [changingPassword, setChangingPassword] = useState(false);
  return (
    <>
      <Menu
        className="w-54"
        trigger={
          <button className="flex w-full items-center justify-between gap-2 rounded-lg p-2 hover:bg-hover">
            <span className="sr-only">Account</span>
            <Person name={me.name} detail={me.email ?? capitalize(me.role)} />
            <ChevronsUpDown className="size-4 shrink-0 text-muted" />
          </button>
        }
      >
        {Object.entries(THEMES).map(([name, Icon]) => (
          <MenuCheck key={name} checked={theme === name} onChange={() => setTheme(name)}>
            <Icon className="size-4 text-muted" />
            {capitalize(name)} theme
          </MenuCheck>
        ))}
        <MenuSeparator />
        {!hasProviderSession() && (
          <MenuItem icon={LockKeyhole} onSelect={() => setChangingPassword(true)}>
            Change password
          </MenuItem>
        )}
        <MenuItem icon={LogOut} onSelect={() => run(signOut)}>
          Sign out
        </MenuItem>
      </Menu>
      {changingPassword && <PasswordDialog onClose={() => setChangingPassword(false)} />}
    </>
  );
}

export function Sidebar(props: { unread: number; onNavigate?: () => void }): ReactNode {
  const me = useSession();
  const pathname = usePathname();
  const sections = Object.entries(SECTIONS)
    .map(([name, all]) => ({ name, places: all.filter(({ needs }) => !needs || me[needs]) }))
    .filter(({ places }) => places.length > 0);
  return (
    <div className="flex h-full min-h-0 flex-col gap-1">
      <nav aria-label="Main" className="grid min-h-0 flex-1 content-start gap-4 overflow-y-auto">
        {sections.map(({ name, places }) => (
          <div key={name} className="grid gap-0.5">
            <p className="px-2.5 pb-1 text-xs font-medium text-muted">{name}</p>
            {places.map(({ href, title, icon: Icon }) => (
              <Link
                key={href}
                href={href}
                aria-current={href === pathname ? 'page' : undefined}
                className={LINK}
                onClick={props.onNavigate}
              >
                <Icon className="size-4" />
                {title}
                {href === '/inbox' && props.unread > 0 && (
                  <Badge className="ml-auto bg-surface tabular-nums">
                    {formatCompact(props.unread)}
                  </Badge>
                )}
              </Link>
            ))}
          </div>
        ))}
      </nav>
      <a href={onHub('/api/docs')} target="_blank" className={LINK}>
        <BookOpen className="size-4" />
        API reference
        <ArrowUpRight className="ml-auto size-3.5 text-muted" />
      </a>
      <AccountMenu />
    </div>
  );
}

'use client';

import { Menu, ShieldAlert, SquarePen } from 'lucide-react';
import { usePathname } from 'next/navigation';
import { type ReactNode, useState } from 'react';
import { useUnreadCount } from 'rowcast-client/react';
import { RequireSession, useSession } from '@/features/auth/session';
import { usePushState } from '@/features/away/push';
import { ComposeDialog } from '@/features/compose/compose-dialog';
import { Bell } from '@/features/inbox/bell';
import { useArrivalToasts } from '@/features/inbox/toasts';
import { DetailSheet } from '@/features/notification/detail-sheet';
import { useShortcut } from '@/lib/shortcut';
import { Button, IconButton } from '@/ui/button';
import { Dialog } from '@/ui/dialog';
import { Logo } from '@/ui/logo';
import { Empty } from '@/ui/states';
import { ConnectionBanner, ConnectionIndicator } from './connection';
import { placeAt } from './places';
import { Sidebar } from './sidebar';
import { useUnreadInTitle } from './title';

function Frame({ children }: { children: ReactNode }): ReactNode {
  const me = useSession();
  const place = placeAt(usePathname());
  const unread = useUnreadCount() ?? 0;
  const [open, setOpen] = useState<'menu' | 'compose'>();
  const close = (): void => setOpen(undefined);
  useArrivalToasts();
  useUnreadInTitle(unread);
  usePushState();
  useShortcut('c', () => me.canPublish && setOpen('compose'));

  return (
    <div className="flex h-dvh">
      <a
        href="#content"
        className="fixed top-2 left-2 z-50 rounded-lg bg-brand px-3 py-2 text-white not-focus:sr-only"
      >
        Skip to content
      </a>
      <aside className="flex w-58 shrink-0 flex-col gap-4 p-2 max-md:hidden">
        <div className="flex h-14 items-center gap-2.5 px-2">
          <Logo className="size-8 shrink-0" />
          <div className="min-w-0 leading-tight">
            <p className="text-[0.9375rem] font-semibold tracking-tight">Rowcast</p>
            <p className="truncate text-xs text-muted">Org: {me.org}</p>
          </div>
        </div>
        <Sidebar unread={unread} />
      </aside>

      <div className="flex min-w-0 flex-1 flex-col overflow-hidden bg-surface md:my-2 md:mr-2 md:rounded-xl md:border md:shadow-control">
        <header className="flex h-14 shrink-0 items-center gap-2 border-b px-4 md:px-6">
          <IconButton
            label="Menu"
            icon={Menu}
            className="-ml-2 md:hidden"
            onClick={() => setOpen('menu')}
          />
          <h1 className="mr-auto truncate text-base font-semibold tracking-tight">
            {place?.title}
          </h1>
          <ConnectionIndicator />
          <Bell unread={unread} />
          {me.canPublish && (
            <Button
              variant="primary"
              icon={SquarePen}
              aria-keyshortcuts="c"
              className="ml-1 max-sm:w-9 max-sm:px-0"
              onClick={() => setOpen('compose')}
            >
              <span className="max-sm:sr-only">Compose</span>
            </Button>
          )}
        </header>
        <main id="content" className="flex min-h-0 flex-1 flex-col">
          <ConnectionBanner />
          {!place?.needs || me[place.needs] ? (
            children
          ) : (
            <Empty
              icon={ShieldAlert}
              title="This page is not for your role"
              text={`You are signed in to "${me.org}" with the role ${me.role}.`}
            />
          )}
        </main>
      </div>

      <DetailSheet />
      {open === 'compose' && <ComposeDialog onClose={close} />}
      {open === 'menu' && (
        <Dialog
          title="Rowcast"
          description={`Org: ${me.org}`}
          placement="left"
          casual
          onClose={close}
        >
          <div className="-mx-2.5 h-full">
            <Sidebar unread={unread} onNavigate={close} />
          </div>
        </Dialog>
      )}
    </div>
  );
}

export function Shell({ children }: { children: ReactNode }): ReactNode {
  return (
    <RequireSession>
      <Frame>{children}</Frame>
    </RequireSession>
  );
}

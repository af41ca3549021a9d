import { useQuery } from '@tanstack/react-query';
import { createContext, type ReactNode, use, useEffect } from 'react';
import type { Me } from 'rowcast-client';
import { onHub } from '@/lib/base-path';
import { turnPushOff } from '@/features/away/push';
import { hub } from '@/lib/hub';
import { isUnauthorized, ME, queries } from '@/lib/queries';
import { Logo } from '@/ui/logo';
import { Failure } from '@/ui/states';
import { forgetProviderSession, hasProviderSession } from './provider';
import { renewSignIn } from './window-token';

export interface Session extends Me {
  canPublish: boolean;
  isAdmin: boolean;
  isOperator: boolean;
}

/** Where the sign-in page finds why the last session was refused or ended. */
export const REFUSAL = 'rowcast.refusal';

const Context = createContext<Session | null>(null);

export function useSession(): Session {
  const session = use(Context);
  if (!session) throw new Error('This page needs a session.');
  return session;
}

export async function signOut(): Promise<void> {
  // Whoever uses this browser next must not get these pushes. A failure must not keep anyone signed in.
  await turnPushOff().catch(() => undefined);
  await hub.request('POST', '/api/auth/logout');
  forgetProviderSession();
  hub.close();
  location.assign(onHub('/login'));
}

async function loadSession(): Promise<Session> {
  const me = (await hub.request('GET', '/api/auth/me')).data;
  const isAdmin = me.role === 'admin';
  return {
    ...me,
    canPublish: isAdmin || me.role === 'member',
    isAdmin,
    isOperator: isAdmin && me.org === 'default',
  };
}

/** Renews the cookie, and resolves to how long the new one lasts. */
async function renewCookie(): Promise<number> {
  const { expiresAt } = await renewSignIn();
  return Math.max(Date.parse(expiresAt) - Date.now(), 3000);
}

/** Renders its children for someone who is signed in, and sends anyone else to sign in. */
export function RequireSession({ children }: { children: ReactNode }): ReactNode {
  const { data, error, refetch } = useQuery({ queryKey: ME, queryFn: loadSession });
  useQuery({
    queryKey: ['cookie'],
    queryFn: renewCookie,
    enabled: data !== undefined && !hasProviderSession(),
    staleTime: 'static',
    refetchInterval: ({ state }) => Math.min((state.data ?? Infinity) / 3, 3_600_000),
    refetchIntervalInBackground: true,
  });

  // A refused socket may mean that the session is over; a restored one, that much was missed.
  useEffect(() => {
    let interrupted = false;
    return hub.onState((state) => {
      // A password change closes the sockets a moment before its response brings the new cookie.
      if (isUnauthorized(state.error)) setTimeout(() => void refetch(), 500);
      if (state.status === 'connected' && interrupted) void queries.invalidateQueries();
      interrupted = state.status === 'reconnecting';
    });
  }, [refetch]);

  const signedOut = isUnauthorized(error);
  const wasSignedIn = data !== undefined;
  useEffect(() => {
    if (!signedOut) return;
    const next = location.pathname + location.search;
    const params = new URLSearchParams(next === onHub('/') ? {} : { next });
    if (error && wasSignedIn)
      sessionStorage.setItem(REFUSAL, `Your session has ended. ${error.message}`);
    // A provider's token can be good for the provider and still be refused here: say why.
    else if (error && hasProviderSession()) sessionStorage.setItem(REFUSAL, error.message);
    forgetProviderSession();
    location.replace(onHub(params.size > 0 ? `/login?${params}` : '/login'));
  }, [signedOut, wasSignedIn, error]);

  if (data && !signedOut) return <Context value={data}>{children}</Context>;
  return (
    <main className="grid h-dvh place-items-center">
      {error && !signedOut ? (
        <Failure error={error} retry={refetch} />
      ) : (
        <div role="status" aria-label="Loading">
          <Logo className="size-10 animate-pulse" />
        </div>
      )}
    </main>
  );
}

'use client';

import { useMutation, useQuery } from '@tanstack/react-query';
import { ShieldCheck } from 'lucide-react';
import Link from 'next/link';
import { type ReactNode, useState } from 'react';
import type { AuthConfig } from 'rowcast-client';
import { onHub } from '@/lib/base-path';
import { Button } from '@/ui/button';
import { Input } from '@/ui/controls';
import { Alert, Field, Form, Submit, type Values } from '@/ui/form';
import { AuthCard } from './auth-card';
import { beginSignIn, finishSignIn, forgetProviderSession, type Provider } from './provider';
import { REFUSAL } from './session';
import { byCookie } from './window-token';

function useAuthConfig(): AuthConfig | undefined {
  const queryFn = async (): Promise<AuthConfig> =>
    (await byCookie.request('GET', '/api/auth/config')).data;
  return useQuery({ queryKey: ['auth-config'], queryFn }).data;
}

/** The page that was asked for, provided that it is one of the console's. */
function requestedPage(): string {
  const next = new URLSearchParams(location.search).get('next');
  const url = next && URL.canParse(next, location.origin) ? new URL(next, location.origin) : null;
  return url?.href.startsWith(location.origin + onHub('/')) ? url.href : onHub('/');
}

function enter(): void {
  forgetProviderSession();
  location.replace(requestedPage());
}

/** Why this tab was sent here, said once. */
function Refusal(): ReactNode {
  const { data } = useQuery({
    queryKey: ['refusal'],
    queryFn: () => {
      const reason = sessionStorage.getItem(REFUSAL);
      sessionStorage.removeItem(REFUSAL);
      return reason;
    },
    staleTime: 'static',
  });
  return data && <Alert>{data}</Alert>;
}

function ProviderButton({ provider }: { provider: Provider }): ReactNode {
  const { mutate, isPending, error } = useMutation({
    mutationFn: () => beginSignIn(provider, requestedPage()),
    meta: { inline: true },
  });
  return (
    <>
      <Button icon={ShieldCheck} busy={isPending} className="h-10 md:h-10" onClick={() => mutate()}>
        Continue with single sign-on
      </Button>
      {error && <Alert>Single sign-on could not start. {error.message}</Alert>}
      <div className="flex items-center gap-3 text-xs text-muted before:flex-1 before:border-t before:border-line after:flex-1 after:border-t after:border-line">
        or
      </div>
    </>
  );
}

export function LoginPage(): ReactNode {
  const config = useAuthConfig();
  const [withOrg, setWithOrg] = useState(false);
  const logIn = async (values: Values): Promise<void> => {
    const [email, password] = [values.text('email'), values.text('password')];
    const body = { email, password, org: values.optional('org') };
    await byCookie.request('POST', '/api/auth/login', { body });
    enter();
  };
  return (
    <AuthCard
      title="Sign in to Rowcast"
      text="See what was committed and delivered, live."
      footer={
        config?.registration === 'open' && (
          <>
            New here? <Link href="/register">Create an account</Link>
          </>
        )
      }
    >
      <Refusal />
      {config?.oidc?.clientId && <ProviderButton provider={config.oidc} />}
      <Form onSubmit={logIn}>
        <Field name="email" label="Email">
          <Input type="email" autoComplete="username" autoFocus />
        </Field>
        <Field name="password" label="Password">
          <Input type="password" autoComplete="current-password" />
        </Field>
        {withOrg ? (
          <Field name="org" label="Org" optional hint="Needed if your email is in several orgs.">
            <Input autoCapitalize="none" placeholder="default" autoFocus />
          </Field>
        ) : (
          <button
            type="button"
            className="justify-self-start rounded-sm text-xs text-muted hover:text-ink"
            onClick={() => setWithOrg(true)}
          >
            Sign in to a specific org
          </button>
        )}
        <Submit label="Sign in" wide />
      </Form>
    </AuthCard>
  );
}

const BACK = <Link href="/login">Back to sign-in</Link>;

export function RegisterPage(): ReactNode {
  const config = useAuthConfig();
  const register = async (values: Values): Promise<void> => {
    const body = {
      username: values.text('username'),
      email: values.text('email'),
      password: values.text('password'),
    };
    await byCookie.request('POST', '/api/auth/register', { body });
    enter();
  };
  if (config?.registration === 'closed') {
    const text = 'Ask an admin of this hub to create an account for you.';
    return <AuthCard title="Registration is closed" text={text} footer={BACK} />;
  }
  return (
    <AuthCard title="Create your account" text="You will join as a member." footer={BACK}>
      <Form onSubmit={register}>
        <Field name="username" label="Name">
          <Input autoComplete="name" autoFocus />
        </Field>
        <Field name="email" label="Email">
          <Input type="email" autoComplete="username" />
        </Field>
        <Field name="password" label="Password">
          <Input type="password" autoComplete="new-password" />
        </Field>
        <Submit label="Create account" wide />
      </Form>
    </AuthCard>
  );
}

export function CallbackPage(): ReactNode {
  const { error } = useQuery({
    queryKey: ['callback'],
    queryFn: async () => {
      location.replace(await finishSignIn());
      return null;
    },
    // A code can be redeemed only once.
    staleTime: 'static',
    refetchOnWindowFocus: false,
  });
  return error ? (
    <AuthCard title="Sign-in failed" text="Single sign-on did not complete." footer={BACK}>
      <Alert>{error.message}</Alert>
    </AuthCard>
  ) : (
    <AuthCard title="Signing you in" text="This takes a moment." />
  );
}

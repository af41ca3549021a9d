'use client';

import { useMutation, useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import type { AwayChoices, AwaySettings } from 'rowcast-client';
import { toast } from 'sonner';
import { useSession } from '@/features/auth/session';
import { hub } from '@/lib/hub';
import { useAction } from '@/lib/queries';
import { useChoiceParam } from '@/lib/url';
import { Button } from '@/ui/button';
import { Segmented } from '@/ui/controls';
import { Page } from '@/ui/page';
import { Loaded } from '@/ui/states';
import { AwayForm } from './away-form';
import { turnPushOff, turnPushOn, usePushState } from './push';

const WHOSE = { own: 'Yours', defaults: "The org's defaults" };

const PUSH_TEXTS = {
  on: 'This browser gets your pushes.',
  off: 'This browser gets no pushes.',
  unsupported: 'Push needs HTTPS, and on an iPhone the console added to the home screen.',
};

const save = (body: AwayChoices): Promise<unknown> =>
  hub.request('PUT', '/api/inbox/away', { body });

/** The fields that the user has set before or changed now. The rest go on following the defaults. */
function chosen<T extends object>(next: T, current: T, own: object = {}): Partial<T> {
  const entries = Object.entries(next).filter(
    ([name, value]) =>
      name in own || JSON.stringify(value) !== JSON.stringify(current[name as keyof T]),
  );
  return Object.fromEntries(entries) as Partial<T>;
}

function Note({ text, children }: { text: string; children?: ReactNode }): ReactNode {
  return (
    <div className="flex min-h-12 flex-wrap items-center justify-between gap-2 rounded-lg bg-subtle px-3 py-2">
      <p className="min-w-0 wrap-anywhere text-soft">{text}</p>
      {children}
    </div>
  );
}

function ThisBrowser({ own }: { own: AwayChoices }): ReactNode {
  const state = usePushState();
  const { mutate, isPending } = useMutation({
    mutationFn: async () => {
      if (state === 'on') return turnPushOff();
      await turnPushOn();
      await save({ ...own, push: { ...own.push, enabled: true } });
    },
  });
  if (!state) return null;
  return (
    <Note text={PUSH_TEXTS[state]}>
      {state !== 'unsupported' && (
        <Button busy={isPending} onClick={() => mutate()}>
          Turn {state === 'on' ? 'off' : 'on'} in this browser
        </Button>
      )}
    </Note>
  );
}

function Mailbox(props: {
  canMail: boolean;
  address: string | null;
  addressConfirmed: boolean;
}): ReactNode {
  const attempt = useAction();
  if (!props.canMail) return <Note text="This hub has no mail server, so it sends no mail." />;
  if (!props.address) return <Note text="Your account has no email address." />;
  if (props.addressConfirmed) return <Note text={`Mail goes to ${props.address}.`} />;
  const ask = async (): Promise<void> => {
    await hub.request('POST', '/api/inbox/away/confirmation');
    toast.success('The confirmation mail is on its way.');
  };
  return (
    <Note text={`${props.address} gets no mail until you confirm it.`}>
      <Button onClick={() => attempt(ask)}>Send the confirmation</Button>
    </Note>
  );
}

function OwnSettings(): ReactNode {
  const away = useQuery({
    queryKey: ['away'],
    queryFn: () => hub.request('GET', '/api/inbox/away'),
  });
  // A new form, whose fields start from the defaults.
  const [resets, setResets] = useState(0);
  const attempt = useAction();
  const reset = async (): Promise<void> => {
    await save({});
    await away.refetch();
    setResets(resets + 1);
  };
  return (
    <Loaded query={away}>
      {({ data, meta }) => {
        const { own } = meta;
        const choicesOf = (next: AwaySettings): AwayChoices => ({
          ...chosen(next, data, own),
          email: chosen(next.email, data.email, own.email),
          push: chosen(next.push, data.push, own.push),
        });
        return (
          <AwayForm
            key={resets}
            settings={data}
            onSave={(next) => save(choicesOf(next))}
            emailNote={<Mailbox {...meta} />}
            pushNote={<ThisBrowser own={own} />}
          >
            <Button onClick={() => attempt(reset)}>Follow the org&apos;s defaults</Button>
          </AwayForm>
        );
      }}
    </Loaded>
  );
}

function Defaults(): ReactNode {
  const defaults = useQuery({
    queryKey: ['away defaults'],
    queryFn: async () => (await hub.request('GET', '/api/inbox/away/defaults')).data,
  });
  return (
    <Loaded query={defaults}>
      {(settings) => (
        <AwayForm
          settings={settings}
          onSave={(body) => hub.request('PUT', '/api/inbox/away/defaults', { body })}
        />
      )}
    </Loaded>
  );
}

export function AwayPage(): ReactNode {
  const { isAdmin } = useSession();
  const [whose, setWhose] = useChoiceParam('of', WHOSE);
  const isDefaults = isAdmin && whose === 'defaults';
  return (
    <Page
      intro={
        isDefaults
          ? 'These hold for everyone in the org, wherever they have not chosen for themselves.'
          : 'How your inbox reaches you when no tab is open.'
      }
      actions={
        isAdmin && <Segmented label="Whose" value={whose} options={WHOSE} onChange={setWhose} />
      }
    >
      {isDefaults ? <Defaults /> : <OwnSettings />}
    </Page>
  );
}

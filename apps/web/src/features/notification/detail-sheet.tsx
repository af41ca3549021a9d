import { useQuery } from '@tanstack/react-query';
import { useSearchParams } from 'next/navigation';
import { type ReactNode, useEffect } from 'react';
import type { Notification } from 'rowcast-client';
import { useSession } from '@/features/auth/session';
import { Entries } from '@/features/outbox/entries';
import { formatInstant } from '@/lib/format';
import { hub } from '@/lib/hub';
import { setParams } from '@/lib/url';
import { Dialog } from '@/ui/dialog';
import { Badge, Code } from '@/ui/display';
import { Loaded } from '@/ui/states';
import { AnswerForm, Answers } from './answer-form';
import { Delivery } from './delivery';
import { Audience, PriorityBadge, senderOf, StatusMark, TypeIcon } from './badges';
import { Linked, Links } from './links';
import { closeDetails, DETAIL_PARAM, detailKey } from './open';
import { Readers } from './readers';
import { Revise } from './revise';

function Section({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <section className="grid grid-cols-1 gap-2">
      <h4 className="text-xs font-medium text-muted">{title}</h4>
      {children}
    </section>
  );
}

function Facts({ of }: { of: Notification }): ReactNode {
  const facts: Record<string, ReactNode> = {
    Priority: <PriorityBadge priority={of.priority} />,
    Sender: senderOf(of),
    Source: of.source,
    Tags: of.tags.length > 0 && of.tags.map((tag, at) => <Badge key={at}>{tag}</Badge>),
    Key: of.key,
    Replaced: of.replacedBy && (
      <button
        className="text-accent underline"
        onClick={() => setParams({ [DETAIL_PARAM]: of.replacedBy })}
      >
        Open the newer one
      </button>
    ),
    Scheduled: of.sendAt && formatInstant(of.sendAt),
    Created: formatInstant(of.createdAt),
    Updated: of.updatedAt && formatInstant(of.updatedAt),
    Id: <span className="font-mono text-xs">{of.id}</span>,
  };
  return (
    <dl className="divide-y rounded-xl border">
      {Object.entries(facts).map(
        ([name, value]) =>
          value && (
            <div key={name} className="flex gap-3 px-4 py-2">
              <dt className="w-18 shrink-0 text-muted">{name}</dt>
              <dd className="flex min-w-0 flex-wrap items-center gap-1 wrap-anywhere">{value}</dd>
            </div>
          ),
      )}
    </dl>
  );
}

function Details({ notification }: { notification: Notification }): ReactNode {
  const me = useSession();
  const { id, form, response, status, transient, data } = notification;
  const owned = !transient && (me.isAdmin || notification.sender?.id === me.id);

  useEffect(() => {
    if (transient) return;
    // Opening it reads it. It may be in no inbox of this user's, which is no error to report.
    const path = { id, action: 'read' } as const;
    hub.request('POST', '/api/inbox/{id}/{action}', { path }).catch(() => undefined);
  }, [id, transient]);

  return (
    <div className="grid grid-cols-1 gap-5">
      <div className="flex gap-3">
        <TypeIcon type={notification.type} className="size-10 rounded-xl" />
        <div className="min-w-0">
          <h3 className="text-lg leading-6 font-semibold tracking-tight wrap-anywhere">
            {notification.title}
          </h3>
          <div className="mt-1.5 flex flex-wrap gap-1.5">
            <Audience of={notification} />
            <StatusMark of={notification} />
          </div>
        </div>
      </div>
      {notification.message && (
        <p className="leading-6 wrap-anywhere whitespace-pre-wrap text-soft">
          <Linked text={notification.message} />
        </p>
      )}
      <Links of={notification} />
      {form && response && <Answers fields={form.fields} response={response} />}
      {form && status === 'open' && !transient && <AnswerForm id={id} fields={form.fields} />}
      {owned && (
        <Section title="Delivery">
          <Delivery of={notification} />
        </Section>
      )}
      {owned && me.isAdmin && (
        <Section title="Outbound">
          <div className="rounded-xl border">
            <Entries
              filter={{ notification: id }}
              empty={<p className="px-4 py-3 text-muted">No webhook, mail or push.</p>}
            />
          </div>
        </Section>
      )}
      {owned && me.canPublish && (
        <Section title="Read by">
          <Readers id={id} />
        </Section>
      )}
      <Section title="Details">
        <Facts of={notification} />
      </Section>
      {Object.keys(data).length > 0 && (
        <Section title="Data">
          <Code label="data" text={JSON.stringify(data, null, 2)} />
        </Section>
      )}
      {owned && <Revise notification={notification} />}
    </div>
  );
}

function Sheet({ id }: { id: string }): ReactNode {
  const query = useQuery({
    queryKey: detailKey(id),
    queryFn: async () =>
      (await hub.request('GET', '/api/notifications/{id}', { path: { id } })).data,
    enabled: ({ state }) => !state.data?.transient,
    refetchInterval: 2000,
  });
  return (
    <Dialog title="Notification" placement="right" casual onClose={closeDetails}>
      <Loaded query={query}>{(notification) => <Details notification={notification} />}</Loaded>
    </Dialog>
  );
}

/** Opens over any page whose address names a notification. */
export function DetailSheet(): ReactNode {
  const id = useSearchParams().get(DETAIL_PARAM);
  return id && <Sheet key={id} id={id} />;
}

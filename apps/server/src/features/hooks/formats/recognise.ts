import { textAt } from '../reading/values.js';
import { alerts } from './alerts.js';
import { anything } from './anything.js';
import { cloudEvents } from './cloud-events.js';
import type { Format, HookDraft, HookRequest } from './format.js';
import { github } from './github.js';
import { namesAnythingIn } from './placeholders.js';
import { slack } from './slack.js';
import { uptimeKuma } from './uptime-kuma.js';

/** More than a megabyte of real alerts. */
const MAX_DRAFTS = 5000;

/** Headers that stay the same when a sender retries. */
const DELIVERY_IDS = [
  'idempotency-key',
  'webhook-id',
  'svix-id',
  'x-github-delivery',
  'x-shopify-webhook-id',
];

const placeholders: Format = (request) => {
  const { hook, value } = request;
  const isMeant = namesAnythingIn(hook.title, value) || namesAnythingIn(hook.message, value);
  return isMeant ? [anything(request)] : undefined;
};

/** The hook's own texts go before the formats that only choose a wording. */
const FORMATS = [cloudEvents, alerts, placeholders, github, uptimeKuma, slack];

function capped(drafts: HookDraft[]): HookDraft[] {
  if (drafts.length <= MAX_DRAFTS) return drafts;
  const rest = drafts.slice(MAX_DRAFTS);
  const notice: HookDraft = {
    title: `${rest.length} more were left out of one request`,
    message: rest.map(({ title }) => title).join('\n'),
    type: 'warning',
    identity: rest.every((it) => it.identity) ? rest.map((it) => it.identity) : undefined,
  };
  return [...drafts.slice(0, MAX_DRAFTS), notice];
}

export function recognise(request: HookRequest): HookDraft[] {
  let drafts: HookDraft[] | undefined;
  for (const format of FORMATS) drafts ??= format(request);
  const delivery = textAt(request.headers, ...DELIVERY_IDS);
  return capped(drafts ?? [anything(request)]).map((draft, index) =>
    draft.identity || !delivery ? draft : { ...draft, identity: ['delivery', delivery, index] },
  );
}

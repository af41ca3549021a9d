import { randomUUID } from 'node:crypto';
import type { HttpClient, Request } from '../load/http-client.js';
import { forSeconds, inFlight } from '../load/in-flight.js';
import { message } from '../load/message.js';
import type { Hub } from '../servers/hub.js';
import { RowcastApi } from '../servers/rowcast-api.js';
import { ROWCASTS } from '../servers/server.js';
import { median } from '../stats.js';
import type { Figures, Workload } from './workload.js';

const NOTIFICATIONS = 20_000;
/** So many channels are private, and as many again are muted. */
const HIDDEN = 5;
const PAGES_IN_FLIGHT = 8;

/** Gives the token of a member who has read nothing, in a new org with this many channels. */
async function memberAmong(hub: Hub, channels: number, notifications: number): Promise<string> {
  const slug = `org-${channels}`;
  const admin = { email: `admin@${slug}.example.com`, password: randomUUID() };
  await hub.api.call('POST', '/api/orgs', { slug, admin });
  const api = await RowcastApi.login(hub.api.http, { ...admin, org: slug });
  const { token } = await api.createUser();

  const nameOf = (index: number): string => `channel-${index % channels}`;
  const muted = Array.from({ length: HIDDEN }, (_, it) => ({ channel: nameOf(it), muted: true }));
  await api.call('PUT', '/api/inbox/preferences', { channels: muted }, token);
  for (let index = HIDDEN; index < 2 * HIDDEN; index++)
    await api.call('POST', '/api/channels', { name: nameOf(index), visibility: 'private' });
  const indexes = Array.from({ length: notifications }, (_, index) => index);
  await api.publishAll(indexes.map((index) => message(index, { channel: nameOf(index) })));

  const due = indexes.filter((index) => index % channels >= 2 * HIDDEN).length;
  const { unread } = await api.call<{ unread: number }>(
    'GET',
    '/api/inbox/count',
    undefined,
    token,
  );
  if (unread !== due) throw new Error(`The unread count is ${unread}, and not ${due}.`);
  return token;
}

/** The median time of each request, sent in turn. */
async function medians(http: HttpClient, requests: Request[], seconds: number): Promise<number[]> {
  const samples = requests.map((): number[] => []);
  for (const more = forSeconds(seconds); more();) {
    for (const [index, request] of requests.entries()) {
      const start = performance.now();
      await http.send(request);
      samples[index]?.push(performance.now() - start);
    }
  }
  return samples.map(median);
}

export const channels: Workload = {
  name: 'channels',
  servers: ROWCASTS,
  rows: [
    { label: '5,000 channels, unread count', figure: 'countMs', unit: 'ms' },
    { label: '5,000 channels, unread count over that with 50', figure: 'slowdown', unit: '×' },
    { label: '5,000 channels, inbox pages', figure: 'rate', unit: '/s' },
  ],
  async prepare(stage) {
    const hub = await stage.startHub();
    const { http } = hub.api;
    const few = await memberAmong(hub, 50, stage.sized(NOTIFICATIONS));
    const many = await memberAmong(hub, stage.sized(5000), stage.sized(NOTIFICATIONS));
    const get = (path: string, token: string): Request => ({ method: 'GET', path, token });
    const counts = [few, many].map((token) => get('/api/inbox/count', token));

    const measure = async (seconds: number): Promise<Figures> => {
      http.disconnect();
      const [fewMs = NaN, countMs = NaN] = await medians(http, counts, seconds / 2);
      let pages = 0;
      const timing = await stage.time(() =>
        inFlight(PAGES_IN_FLIGHT, forSeconds(seconds), async () => {
          await http.send(get('/api/inbox', many));
          pages += 1;
        }),
      );
      return { countMs, slowdown: countMs / fewMs, rate: pages / timing.seconds, ...timing };
    };
    await measure(stage.settings.warmUp);
    return () => measure(stage.settings.seconds);
  },
};

import { Api } from '#testing/api';
import type { Hub } from '#testing/hub';

/** A hook on the channel `alerts` of a fresh org. */
export async function newHook(hub: Hub, fields = {}) {
  const org = await hub.org();
  const { admin } = org;
  const body = { name: 'Monitoring', channel: 'alerts', ...fields };
  const { data: hook } = await admin.must('POST', '/api/hooks', body);
  const { pathname: path } = new URL(hook.url);
  return {
    org,
    admin,
    ...(hook as { id: string; url: string }),
    path,
    secret: path.split('/').at(-1)!,
    send: (body: unknown, headers = {}, replica = 0) =>
      new Api(hub.replicas[replica].url).post(path, body, headers),
    published: () => published(admin),
    listed: async (replica = 0) =>
      (await admin.on(hub.replicas[replica]).must('GET', '/api/hooks')).data[0],
  };
}

/** All of the org's notifications, oldest first. */
export async function published(admin: Api): Promise<any[]> {
  return (await admin.must('GET', '/api/notifications?scope=org&limit=1000')).data.reverse();
}

export const alert = (fingerprint: string, status = 'firing', fields = {}) => ({
  status,
  labels: { alertname: 'DiskFull', severity: 'critical', instance: 'db-1' },
  annotations: { summary: `Disk ${fingerprint} is full` },
  startsAt: '2026-03-04T10:30:00Z',
  fingerprint,
  ...fields,
});

export const group = (...alerts: object[]) => ({ version: '4', status: 'firing', alerts });

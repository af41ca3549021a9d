import { expect, onTestFinished } from 'vitest';
import type { Org } from '#testing/hub';
import { Receiver, type Respond } from '#testing/receiver';

export const ENV = { OUTBOUND_ALLOW: '127.0.0.1', OUTBOUND_RETRIES: '50ms,100ms' };

export const FORM = { fields: [{ name: 'approve', type: 'yesno' }] };

export async function startReceiver(respond?: Respond) {
  const receiver = await new Receiver(respond).start();
  onTestFinished(() => receiver.stop());
  return receiver;
}

/** A destination with a receiver of its own. It is deleted with the test, so nothing calls a freed port. */
export async function destinationOf({ admin }: Org, fields = {}, respond?: Respond) {
  const receiver = await startReceiver(respond);
  const body = { name: 'On call', type: 'webhook', url: receiver.url, ...fields };
  const { data } = await admin.must('POST', '/api/destinations', body);
  const path = `/api/destinations/${data.id}`;
  onTestFinished(async () => void (await admin.delete(path).catch(() => null)));
  /** Oldest first. */
  const rows = async (query = '') =>
    (
      await admin.must('GET', `/api/outbox?limit=1000&destination=${data.id}&${query}`)
    ).data.reverse();
  return {
    id: data.id as string,
    secret: data.secret as string,
    path,
    receiver,
    rows,
    /** Waits until it has just so many rows, none of them pending. */
    async settled(count: number) {
      const finished = async () => (await rows()).map(({ status }) => status !== 'pending');
      await expect.poll(finished, { timeout: 40_000 }).toEqual(Array(count).fill(true));
      return rows();
    },
  };
}

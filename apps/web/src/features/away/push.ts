import { useQuery } from '@tanstack/react-query';
import { onHub } from '@/lib/base-path';
import { hub } from '@/lib/hub';
import { queries } from '@/lib/queries';

export type PushState = 'unsupported' | 'off' | 'on';

const PUSH = ['push'];

/** A page that is served over plain HTTP has none. */
async function pushManager(): Promise<PushManager | undefined> {
  if (!('serviceWorker' in navigator)) return undefined;
  await navigator.serviceWorker.register(onHub('/service-worker.js'));
  return (await navigator.serviceWorker.ready).pushManager;
}

async function tellHub(subscription: PushSubscription): Promise<void> {
  const { p256dh = '', auth = '' } = subscription.toJSON().keys ?? {};
  const body = { endpoint: subscription.endpoint, keys: { p256dh, auth } };
  await hub.request('POST', '/api/push/subscriptions', { body });
}

/** The hub is told again, since the browser may have renewed it, or somebody else signed in. */
async function loadState(): Promise<PushState> {
  const manager = await pushManager();
  if (!manager) return 'unsupported';
  const subscription = await manager.getSubscription();
  if (!subscription) return 'off';
  await tellHub(subscription);
  return 'on';
}

/** Its first use installs the service worker. Undefined until it is known. */
export function usePushState(): PushState | undefined {
  const { data, isError } = useQuery({ queryKey: PUSH, queryFn: loadState, staleTime: 'static' });
  return data ?? (isError ? 'off' : undefined);
}

export async function turnPushOn(): Promise<void> {
  // Asked first: Safari allows it only straight after a click.
  if ((await Notification.requestPermission()) !== 'granted')
    throw new Error(
      'This browser blocks notifications from here. Allow them in its site settings.',
    );
  const manager = await pushManager();
  if (!manager) throw new Error('This browser takes no pushes.');
  const { publicKey } = (await hub.request('GET', '/api/push/key')).data;
  // One that was made for another key would be refused.
  await (await manager.getSubscription())?.unsubscribe();
  await tellHub(
    await manager.subscribe({ userVisibleOnly: true, applicationServerKey: publicKey }),
  );
  queries.setQueryData(PUSH, 'on');
}

export async function turnPushOff(): Promise<void> {
  if (!('serviceWorker' in navigator)) return;
  const registration = await navigator.serviceWorker.getRegistration();
  const subscription = await registration?.pushManager.getSubscription();
  if (!subscription) return;
  await subscription.unsubscribe();
  queries.setQueryData(PUSH, 'off');
  const body = { endpoint: subscription.endpoint };
  await hub.request('DELETE', '/api/push/subscriptions', { body });
}

import { WifiOff } from 'lucide-react';
import { type ReactNode, useEffect } from 'react';
import type { ConnectionState } from 'rowcast-client';
import { useConnection } from 'rowcast-client/react';
import { hub } from '@/lib/hub';
import { Badge, Dot, type Tone } from '@/ui/display';

const LOOKS: Record<ConnectionState['status'], [label: string, tone: Tone]> = {
  idle: ['Connecting', 'neutral'],
  connecting: ['Connecting', 'neutral'],
  connected: ['Live', 'good'],
  reconnecting: ['Reconnecting', 'warn'],
  unauthorized: ['Signed out', 'bad'],
};

export function ConnectionIndicator(): ReactNode {
  const [label, tone] = LOOKS[useConnection().status];
  return (
    <span role="status" aria-label="Connection" className="flex">
      <Badge tone={tone} className="h-6 gap-1.5 rounded-full px-2.5">
        <Dot className="animate-pulse" />
        {label}
      </Badge>
    </span>
  );
}

const reconnect = (): void => hub.reconnect();

export function ConnectionBanner(): ReactNode {
  const { status } = useConnection();
  useEffect(() => {
    const listening = new AbortController();
    // Also when offline: the hub may still be in reach, and a ping tells.
    for (const event of ['online', 'offline', 'focus'])
      addEventListener(event, reconnect, { signal: listening.signal });
    return () => listening.abort();
  }, []);
  if (status !== 'reconnecting') return null;
  return (
    <div className="flex items-center gap-2 border-b bg-warn-tint px-4 py-2 text-warn md:px-6">
      <WifiOff className="size-4 shrink-0" />
      <p className="flex-1">The hub is out of reach. What you miss will arrive when it is back.</p>
      <button className="rounded-sm font-medium underline underline-offset-2" onClick={reconnect}>
        Retry now
      </button>
    </div>
  );
}

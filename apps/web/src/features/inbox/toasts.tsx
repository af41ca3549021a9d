import { Layers } from 'lucide-react';
import { usePathname, useRouter } from 'next/navigation';
import { useState } from 'react';
import { INBOX, type Notification } from 'rowcast-client';
import { useSubscription } from 'rowcast-client/react';
import { toast } from 'sonner';
import { useSession } from '@/features/auth/session';
import { TypeIcon } from '@/features/notification/badges';
import { comesOnScreen } from '@/features/notification/on-screen';
import { openNotification } from '@/features/notification/open';
import { plural } from '@/lib/format';
import { queries } from '@/lib/queries';
import { cn } from '@/ui/cn';

const MOST_SINGLE_TOASTS = 3;
/** A burst is over after this much quiet, which is also how long an ordinary toast stays. */
const QUIET_MS = 4000;
/** How long the toast of a critical notification or of an answer stays. */
const LONG_MS = 12_000;
const SUMMARY_EVERY_MS = 300;

function show(
  notification: Notification,
  duration: number,
  text = notification.message,
): string | number {
  return toast(<span className="line-clamp-2 wrap-anywhere">{notification.title}</span>, {
    description: <span className="line-clamp-2 wrap-anywhere">{text}</span>,
    icon: <TypeIcon type={notification.type} className="size-6 rounded-md" />,
    classNames: {
      icon: 'size-6!',
      // Over a dialog, a click would otherwise fall through to the button beneath it.
      toast: cn('pointer-events-auto', notification.priority === 'critical' && 'border-bad!'),
    },
    duration,
    action: { label: 'Open', onClick: () => openNotification(notification) },
  });
}

/** Shows the first few arrivals of a burst singly, then folds them into one running count. */
class Burst {
  #singles: (string | number)[] = [];
  #count = 0;
  #lastAt = 0;
  #summaryDue = false;

  constructor(
    private readonly noun: string,
    private readonly duration: number,
    private readonly openInbox: () => void,
  ) {}

  add(notification: Notification): void {
    if (Date.now() - this.#lastAt > QUIET_MS) [this.#count, this.#singles] = [0, []];
    this.#lastAt = Date.now();
    if (++this.#count <= MOST_SINGLE_TOASTS) {
      this.#singles.push(show(notification, this.duration));
    } else if (!this.#summaryDue) {
      this.#summaryDue = true;
      setTimeout(() => this.#summarize(), SUMMARY_EVERY_MS);
    }
  }

  #summarize(): void {
    this.#summaryDue = false;
    for (const id of this.#singles.splice(0)) toast.dismiss(id);
    toast(plural(this.#count, this.noun), {
      id: this.noun,
      icon: <Layers className="size-4 text-accent" />,
      duration: this.duration,
      action: { label: 'Inbox', onClick: this.openInbox },
    });
  }
}

/** Announces what reaches the inbox and the answers to the user's forms, and acknowledges arrivals. */
export function useArrivalToasts(): void {
  const me = useSession();
  const router = useRouter();
  const pathname = usePathname();
  const [{ ordinary, critical }] = useState(() => {
    const openInbox = (): void => router.push('/inbox');
    return {
      ordinary: new Burst('new notification', QUIET_MS, openInbox),
      critical: new Burst('critical notification', LONG_MS, openInbox),
    };
  });
  useSubscription(INBOX, {
    acknowledge: true,
    onNotification: (notification) => {
      const { channel, sender, transient, priority } = notification;
      const isCovered = document.querySelector('[role=dialog]') !== null;
      if (priority === 'critical') {
        if (isCovered || !comesOnScreen(notification)) critical.add(notification);
        return;
      }
      const isListed = pathname === '/' ? channel !== null : pathname === '/inbox' && !transient;
      // A toast would cover a dialog's buttons. The badge still counts it, unless it is transient.
      const busy = isCovered && !transient;
      if (!isListed && !busy && sender?.id !== me.id) ordinary.add(notification);
    },
    onEvent: (event) => {
      if (event.kind !== 'item.answered' || event.data.sender?.id !== me.id) return;
      void queries.invalidateQueries({ queryKey: ['sent'] });
      const by = event.data.response?.by;
      if (by && by.id !== me.id) show(event.data, LONG_MS, `Answered by ${by.name}`);
    },
  });
}

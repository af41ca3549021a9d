import { Layers } from 'lucide-react';
import { usePathname, useRouter } from 'next/navigation';
import { useState } from 'react';
import { INBOX, type Notification } from 'rowcast-client';
import { useSubscription } from 'rowcast-client/react';
import { toast } from 'sonner';
import { useSession } from '@/features/auth/session';
import { TypeIcon } from '@/features/notification/badges';
import { openNotification } from '@/features/notification/open';
import { plural } from '@/lib/format';

const MOST_SINGLE_TOASTS = 3;
/** A burst is over after this much quiet, which is also how long its toasts stay. */
const QUIET_MS = 4000;
const SUMMARY_EVERY_MS = 300;

/** Shows the first few arrivals of a burst singly, then folds them into one running count. */
class Burst {
  #singles: (string | number)[] = [];
  #count = 0;
  #lastAt = 0;
  #summaryDue = false;

  constructor(private readonly openInbox: () => void) {}

  add(notification: Notification): void {
    if (Date.now() - this.#lastAt > QUIET_MS) [this.#count, this.#singles] = [0, []];
    this.#lastAt = Date.now();
    if (++this.#count <= MOST_SINGLE_TOASTS) {
      this.#singles.push(this.#single(notification));
    } else if (!this.#summaryDue) {
      this.#summaryDue = true;
      setTimeout(() => this.#summarize(), SUMMARY_EVERY_MS);
    }
  }

  #single(notification: Notification): string | number {
    return toast(<span className="line-clamp-2 wrap-anywhere">{notification.title}</span>, {
      description: <span className="line-clamp-2 wrap-anywhere">{notification.message}</span>,
      icon: <TypeIcon type={notification.type} className="size-6 rounded-md" />,
      classNames: { icon: 'size-6!' },
      duration: QUIET_MS,
      action: { label: 'Open', onClick: () => openNotification(notification) },
    });
  }

  #summarize(): void {
    this.#summaryDue = false;
    for (const id of this.#singles.splice(0)) toast.dismiss(id);
    toast(plural(this.#count, 'new notification'), {
      id: 'burst',
      icon: <Layers className="size-4 text-accent" />,
      duration: QUIET_MS,
      action: { label: 'Inbox', onClick: this.openInbox },
    });
  }
}

/** Announces what reaches the inbox, and acknowledges it to the hub. */
export function useArrivalToasts(): void {
  const me = useSession();
  const router = useRouter();
  const pathname = usePathname();
  const [burst] = useState(() => new Burst(() => router.push('/inbox')));
  useSubscription(INBOX, {
    acknowledge: true,
    onNotification: (notification) => {
      const { channel, sender, transient } = notification;
      const onScreen = pathname === '/' ? channel !== null : pathname === '/inbox' && !transient;
      // A toast would cover a dialog's buttons. The badge still counts it, unless it is transient.
      const busy = !transient && document.querySelector('[role=dialog]') !== null;
      if (!onScreen && !busy && sender?.id !== me.id) burst.add(notification);
    },
  });
}

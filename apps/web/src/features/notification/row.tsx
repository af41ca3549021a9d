import { ArrowUpRight } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Notification } from 'rowcast-client';
import { cn } from '@/ui/cn';
import { Audience, PriorityBadge, senderOf, StatusMark, TypeIcon } from './badges';
import { Linked, Outward } from './links';
import { openNotification } from './open';

/** In pixels. Every row is this tall, which lets a long list place rows without measuring them. */
export const ROW_HEIGHT = 60;

interface RowProps {
  notification: Notification;
  time: ReactNode;
  /** Set for what has been read, so that the rest stands out. */
  quiet?: boolean;
  className?: string;
}

/** Its columns follow the width of the nearest container, so it also fits the bell's panel. */
export function Row({ notification, time, quiet, className }: RowProps): ReactNode {
  const { title, message, type, priority, source, status, url } = notification;
  return (
    // It holds links, so it is no button itself. Its title is one, whose clicks rise to here.
    <div
      onClick={() => openNotification(notification)}
      style={{ height: ROW_HEIGHT }}
      className={cn(
        'relative flex w-full min-w-0 cursor-pointer items-center gap-3 px-4 -outline-offset-2 outline-accent hover:bg-subtle has-[button:focus-visible]:outline-2 @2xl:gap-4 @2xl:px-6',
        className,
      )}
    >
      <TypeIcon type={type} />
      <span className="grid min-w-0 flex-1 grid-cols-1 gap-0.5">
        <span className="flex items-center gap-2">
          <button
            className={cn(
              'truncate text-left outline-none!',
              quiet ? 'text-soft' : 'font-medium',
              status === 'withdrawn' && 'text-muted line-through',
            )}
          >
            {title}
          </button>
          {url && (
            <Outward
              url={url}
              aria-label="Follow its link"
              className="-m-1 grid size-6 shrink-0 place-items-center rounded-md text-accent hover:bg-hover"
            >
              <ArrowUpRight className="size-4" />
            </Outward>
          )}
          <StatusMark of={notification} />
        </span>
        <span className="flex items-center gap-2 text-muted">
          <span className="flex max-w-1/2 shrink-0 @2xl:hidden">
            <Audience of={notification} />
          </span>
          <span className="truncate">
            <Linked text={message} inRow />
          </span>
        </span>
      </span>
      <span className="flex w-36 @max-2xl:hidden @5xl:w-44">
        <Audience of={notification} />
      </span>
      <span className="w-28 truncate text-muted @max-4xl:hidden">
        {source ?? senderOf(notification)}
      </span>
      <span className="flex shrink-0 flex-col-reverse items-end gap-2 text-xs @2xl:w-44 @2xl:flex-row @2xl:items-center @2xl:justify-between">
        <PriorityBadge priority={priority} labelClassName="@max-2xl:sr-only" />
        {time}
      </span>
    </div>
  );
}

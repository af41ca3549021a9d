import { ArrowUpRight } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';
import type { Notification } from 'rowcast-client';
import { onHub } from '@/lib/base-path';
import { splitLinks } from '@/lib/split-links';
import { buttonStyle } from '@/ui/button';
import { cn } from '@/ui/cn';

const MOST_PARTS_IN_A_ROW = 20;

/** The hub stores only http and https addresses, and paths, which are under its own. */
export function Outward({ url, ...props }: ComponentProps<'a'> & { url: string }): ReactNode {
  return (
    <a
      href={url.startsWith('/') ? onHub(url) : url}
      title={url}
      target="_blank"
      rel="noreferrer"
      // Or the row around it would open as well.
      onClick={(event) => event.stopPropagation()}
      {...props}
    />
  );
}

/** Users' text, with its web addresses as links. In a row, they are not stops for the Tab key. */
export function Linked({ text, inRow }: { text: string; inRow?: boolean }): ReactNode {
  return splitLinks(text)
    .slice(0, inRow ? MOST_PARTS_IN_A_ROW : undefined)
    .map((part, at) =>
      part.isLink ? (
        <Outward
          key={at}
          url={part.text}
          tabIndex={inRow ? -1 : undefined}
          className="text-accent underline underline-offset-2"
        >
          {part.text}
        </Outward>
      ) : (
        part.text
      ),
    );
}

/** Its link and its actions. */
export function Links({ of: { url, actions = [] } }: { of: Notification }): ReactNode {
  const links = [...(url ? [{ label: 'Open link', url }] : []), ...actions];
  if (links.length === 0) return null;
  return (
    <div className="flex flex-wrap gap-2">
      {links.map((link, at) => (
        <Outward
          key={at}
          url={link.url}
          className={cn(buttonStyle(url && at === 0 ? 'primary' : 'secondary'), 'max-w-full')}
        >
          <span className="truncate">{link.label}</span>
          <ArrowUpRight className="size-4 shrink-0" />
        </Outward>
      ))}
    </div>
  );
}

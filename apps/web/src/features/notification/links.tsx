import { ArrowUpRight } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Notification } from 'rowcast-client';
import { buttonStyle } from '@/ui/button';
import { cn } from '@/ui/cn';

/** Its link and its actions. The hub stores only http, https and same-site addresses. */
export function Links({ of: { url, actions = [] } }: { of: Notification }): ReactNode {
  const links = [...(url ? [{ label: 'Open link', url }] : []), ...actions];
  if (links.length === 0) return null;
  return (
    <div className="flex flex-wrap gap-2">
      {links.map((link, at) => (
        <a
          key={at}
          href={link.url}
          title={link.url}
          target="_blank"
          rel="noreferrer"
          className={cn(buttonStyle(url && at === 0 ? 'primary' : 'secondary'), 'max-w-full')}
        >
          <span className="truncate">{link.label}</span>
          <ArrowUpRight className="size-4 shrink-0" />
        </a>
      ))}
    </div>
  );
}

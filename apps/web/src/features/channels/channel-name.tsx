import { Hash, Lock } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Channel } from 'rowcast-client';

export function ChannelName({ of }: { of: Channel }): ReactNode {
  const Icon = of.visibility === 'private' ? Lock : Hash;
  return (
    <span className="flex min-w-0 items-center gap-2.5 py-1.5">
      <span className="grid size-8 shrink-0 place-items-center rounded-lg border bg-subtle max-sm:hidden">
        <Icon className="size-4 text-muted" />
      </span>
      <span className="min-w-0">
        <span className="block font-medium wrap-anywhere whitespace-normal text-ink">
          {of.name}
        </span>
        <span className="block truncate text-xs text-muted">{of.description}</span>
      </span>
    </span>
  );
}

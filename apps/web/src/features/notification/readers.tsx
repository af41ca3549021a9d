import type { ReactNode } from 'react';
import { hub } from '@/lib/hub';
import { usePaged } from '@/lib/queries';
import { Badge } from '@/ui/display';
import { Loaded, More } from '@/ui/states';

export function Readers({ id }: { id: string }): ReactNode {
  const readers = usePaged(
    ['readers', id],
    (before) =>
      hub.request('GET', '/api/notifications/{id}/readers', { path: { id }, query: { before } }),
    3000,
  );
  return (
    <div className="rounded-xl border">
      <Loaded query={readers}>
        {(users) =>
          users.length === 0 ? (
            <p className="px-4 py-3 text-muted">Nobody has read it yet.</p>
          ) : (
            <ul aria-label="Read by" className="flex flex-wrap gap-1.5 px-4 py-3">
              {users.map(({ id, name }) => (
                <li key={id} className="flex max-w-full">
                  <Badge className="max-w-full">
                    <span className="truncate">{name}</span>
                  </Badge>
                </li>
              ))}
            </ul>
          )
        }
      </Loaded>
      <More query={readers} />
    </div>
  );
}

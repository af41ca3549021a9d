import { Plus, X } from 'lucide-react';
import { type ReactNode, useDeferredValue, useState } from 'react';
import type { Account, Channel } from 'rowcast-client';
import { hub } from '@/lib/hub';
import { useAction, useAllPages, useKeys, useUsers } from '@/lib/queries';
import { IconButton } from '@/ui/button';
import { SearchInput } from '@/ui/controls';
import { Dialog } from '@/ui/dialog';
import { Person } from '@/ui/display';
import { Loaded, More } from '@/ui/states';

type Candidate = Pick<Account, 'id' | 'kind' | 'name' | 'email'>;

const WHO_RECEIVES: Record<Channel['visibility'], string> = {
  open: 'A guest receives it only as a member, and everyone else always.',
  private: 'Only they receive it.',
};

function People(props: {
  label: string;
  people: Candidate[];
  none: string;
  action: (person: Candidate) => ReactNode;
}): ReactNode {
  if (props.people.length === 0) return <p className="py-3 text-muted">{props.none}</p>;
  return (
    <ul aria-label={props.label} className="divide-y rounded-xl border">
      {props.people.map((person) => (
        <li key={person.id} className="flex items-center justify-between gap-2 px-3 py-2">
          <Person name={person.name} detail={person.kind === 'key' ? 'API key' : person.email} />
          {props.action(person)}
        </li>
      ))}
    </ul>
  );
}

export function MembersSheet(props: { channel: Channel; onClose: () => void }): ReactNode {
  const { name, visibility } = props.channel;
  const [search, setSearch] = useState('');
  const users = useUsers(useDeferredValue(search));
  const keys = useKeys().data ?? [];
  const members = useAllPages(['members', name], (before) =>
    hub.request('GET', '/api/channels/{name}/members', { path: { name }, query: { before } }),
  );
  const run = useAction();
  const change = (method: 'PUT' | 'DELETE', userId: string): void =>
    run(() =>
      hub.request(method, '/api/channels/{name}/members/{userId}', { path: { name, userId } }),
    );

  const candidates: Candidate[] = [
    ...(users.data ?? []).map((user) => ({ ...user, kind: 'user' as const, name: user.username })),
    ...keys
      .filter((key) => key.name.toLowerCase().includes(search.trim().toLowerCase()))
      .map((key) => ({ ...key, kind: 'key' as const, email: null })),
  ].filter(({ id }) => !members.data?.some((member) => member.id === id));

  return (
    <Dialog
      title={`Members of ${name}`}
      description={`${WHO_RECEIVES[visibility]} A change reaches open connections at once.`}
      placement="right"
      casual
      onClose={props.onClose}
    >
      <Loaded query={members}>
        {(people) => (
          <People
            label="Members"
            people={people}
            none="Nobody is a member."
            action={(it) => (
              <IconButton
                label={`Remove ${it.name}`}
                icon={X}
                onClick={() => change('DELETE', it.id)}
              />
            )}
          />
        )}
      </Loaded>
      <h3 className="mt-6 font-semibold">Add members</h3>
      <SearchInput
        placeholder="Search users and keys"
        className="my-2"
        onChange={({ target }) => setSearch(target.value)}
      />
      <Loaded query={users}>
        {() => (
          <People
            label="Others"
            people={candidates}
            none="Nobody else matches."
            action={(it) => (
              <IconButton
                label={`Add ${it.name}`}
                icon={Plus}
                onClick={() => change('PUT', it.id)}
              />
            )}
          />
        )}
      </Loaded>
      <More query={users} />
    </Dialog>
  );
}

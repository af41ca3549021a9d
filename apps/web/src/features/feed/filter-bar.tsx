import {
  CalendarDays,
  ChevronDown,
  Eye,
  Flag,
  Hash,
  type LucideIcon,
  Shapes,
  X,
} from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';
import { useSession } from '@/features/auth/session';
import { PriorityBadge, TypeIcon } from '@/features/notification/badges';
import { capitalize, formatShortDay } from '@/lib/format';
import { useChannels } from '@/lib/queries';
import { setParams } from '@/lib/url';
import { PRIORITIES, TYPES } from '@/lib/vocabulary';
import { Button } from '@/ui/button';
import { cn } from '@/ui/cn';
import { Input } from '@/ui/controls';
import { Menu, MenuCheck, Popover } from '@/ui/menu';
import { type Filter, isFiltered, NO_FILTER, startOfDay } from './filter';

const ACTIVE = 'border-accent/40 bg-accent/10 text-accent hover:bg-accent/10';

export const clearFilter = (): void => setParams({ ...NO_FILTER });

function Chip({
  label,
  summary,
  ...props
}: ComponentProps<typeof Button> & { label: string; summary: string }): ReactNode {
  return (
    <Button {...props} className={cn('px-2.5 text-soft', summary && ACTIVE)}>
      <span className="max-w-44 truncate">{summary ? `${label}: ${summary}` : label}</span>
      <ChevronDown className="size-3.5 opacity-60" />
    </Button>
  );
}

function Choice<T extends string>(props: {
  name: string;
  icon: LucideIcon;
  options: T[];
  picked: T[];
  render: (option: T) => ReactNode;
}): ReactNode {
  const { name, picked } = props;
  const summary = picked.length > 1 ? String(picked.length) : picked.join();
  const toggle = (option: T, on: boolean): void =>
    setParams({ [name]: on ? [...picked, option] : picked.filter((it) => it !== option) });
  return (
    <Menu trigger={<Chip icon={props.icon} label={capitalize(name)} summary={summary} />}>
      {props.options.map((option) => (
        <MenuCheck
          key={option}
          checked={picked.includes(option)}
          onChange={(on) => toggle(option, on)}
        >
          {props.render(option)}
        </MenuCheck>
      ))}
      {props.options.length === 0 && <p className="px-2 py-1.5 text-muted">None yet</p>}
    </Menu>
  );
}

function Dates({ from, to }: Filter): ReactNode {
  const [first, last] = [from, to].map((day) => {
    const start = startOfDay(day).getTime();
    return Number.isNaN(start) ? day : formatShortDay(start);
  });
  const summary = from && to ? `${first} to ${last}` : from ? `from ${first}` : to && `to ${last}`;
  return (
    <Popover
      label="Dates"
      className="grid w-60 gap-3 p-3"
      trigger={<Chip icon={CalendarDays} label="Dates" summary={summary} />}
    >
      {Object.entries({ from, to }).map(([name, day]) => (
        <label key={name} className="grid gap-1.5 font-medium">
          {capitalize(name)}
          <Input
            type="date"
            className="font-normal"
            defaultValue={day}
            onChange={({ target }) => setParams({ [name]: target.value })}
          />
        </label>
      ))}
    </Popover>
  );
}

export function FilterChips(filter: Filter): ReactNode {
  const { isAdmin } = useSession();
  const channels = useChannels(filter.scope || undefined).data ?? [];
  return (
    <div className="flex gap-2 max-xl:order-last max-xl:-m-1 max-xl:w-[calc(100%+0.5rem)] max-xl:overflow-x-auto max-xl:p-1">
      <Choice
        name="channel"
        icon={Hash}
        options={[...new Set([...channels.map(({ name }) => name), ...filter.channel])]}
        picked={filter.channel}
        render={(name) => <span className="truncate">{name}</span>}
      />
      <Choice
        name="priority"
        icon={Flag}
        options={PRIORITIES.toReversed()}
        picked={filter.priority}
        render={(priority) => <PriorityBadge priority={priority} />}
      />
      <Choice
        name="type"
        icon={Shapes}
        options={TYPES}
        picked={filter.type}
        render={(type) => (
          <>
            <span aria-hidden>
              <TypeIcon type={type} className="size-5 rounded-md" />
            </span>
            {capitalize(type)}
          </>
        )}
      />
      <Dates {...filter} />
      {isAdmin && (
        <Button
          icon={Eye}
          title="Include other people's direct notifications and private channels"
          aria-pressed={filter.scope === 'org'}
          className={cn('px-2.5 text-soft', filter.scope && ACTIVE)}
          onClick={() => setParams({ scope: filter.scope ? '' : 'org' })}
        >
          Whole org
        </Button>
      )}
      {isFiltered(filter) && (
        <Button variant="ghost" icon={X} className="px-2" onClick={clearFilter}>
          Clear
        </Button>
      )}
    </div>
  );
}

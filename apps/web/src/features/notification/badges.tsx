import {
  AtSign,
  CircleCheck,
  ClipboardList,
  Hash,
  Info,
  type LucideIcon,
  OctagonAlert,
  TriangleAlert,
} from 'lucide-react';
import type { ReactNode } from 'react';
import type { Notification } from 'rowcast-client';
import { capitalize } from '@/lib/format';
import { PRIORITIES } from '@/lib/vocabulary';
import { cn } from '@/ui/cn';
import { Badge, type Tone, TONES } from '@/ui/display';

const TYPE_LOOKS: Record<Notification['type'], [LucideIcon, Tone]> = {
  info: [Info, 'info'],
  success: [CircleCheck, 'good'],
  warning: [TriangleAlert, 'warn'],
  error: [OctagonAlert, 'bad'],
};

export function TypeIcon(props: { type: Notification['type']; className?: string }): ReactNode {
  const [Icon, tone] = TYPE_LOOKS[props.type];
  return (
    <span
      role="img"
      aria-label={props.type}
      className={cn(
        'grid size-8 shrink-0 place-items-center rounded-lg',
        TONES[tone],
        props.className,
      )}
    >
      <Icon className="size-1/2 min-h-3.5 min-w-3.5" />
    </span>
  );
}

const PRIORITY_COLOURS = {
  low: 'text-muted',
  medium: 'text-soft',
  high: 'text-warn',
  critical: 'text-bad',
};

/** Bars as well as colour, so that it reads without either. */
export function PriorityBadge(props: {
  priority: Notification['priority'];
  labelClassName?: string;
}): ReactNode {
  const rank = PRIORITIES.indexOf(props.priority);
  return (
    <span
      className={cn('relative inline-flex items-center gap-1.5', PRIORITY_COLOURS[props.priority])}
    >
      <svg viewBox="0 0 14 12" className="h-3 w-3.5 shrink-0 fill-current" aria-hidden>
        {PRIORITIES.map((name, bar) => (
          <rect
            key={name}
            x={bar * 3.8}
            y={8.4 - bar * 2.8}
            width="2.5"
            height={3.6 + bar * 2.8}
            rx="0.8"
            opacity={bar > rank ? 0.25 : 1}
          />
        ))}
      </svg>
      <span className={props.labelClassName}>{capitalize(props.priority)}</span>
    </span>
  );
}

export function Audience({ of }: { of: Notification }): ReactNode {
  return (
    <Badge tone={of.channel ? 'neutral' : 'accent'} className="max-w-full">
      {of.channel ? <Hash /> : <AtSign />}
      <span className="truncate">{of.channel ?? of.recipientEmail ?? 'direct'}</span>
    </Badge>
  );
}

export function StatusMark({ of }: { of: Notification }): ReactNode {
  if (of.status === 'withdrawn') return <Badge>Withdrawn</Badge>;
  if (of.status === 'answered') return <Badge tone="good">Answered</Badge>;
  if (of.transient) return <Badge>Transient</Badge>;
  if (!of.form) return null;
  return (
    <Badge tone="accent">
      <ClipboardList />
      <span className="max-sm:sr-only">Needs an answer</span>
    </Badge>
  );
}

export const senderOf = ({ sender }: Notification): string => sender?.name ?? 'Plain SQL';

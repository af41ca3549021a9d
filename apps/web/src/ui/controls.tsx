import { Check, ChevronDown, Minus, Search } from 'lucide-react';
import { Checkbox as RadixCheckbox, Switch as RadixSwitch, ToggleGroup } from 'radix-ui';
import type { ComponentProps, ReactNode } from 'react';
import { capitalize } from '@/lib/format';
import { cn } from './cn';

// Below 16px, a phone zooms in on a focused control.
const CONTROL =
  'w-full min-w-0 rounded-lg border border-edge bg-raised px-2.5 text-base text-ink shadow-control placeholder:text-muted focus-visible:-outline-offset-1 disabled:opacity-60 aria-invalid:border-bad md:text-sm';

export function Input({ className, ...props }: ComponentProps<'input'>): ReactNode {
  return <input className={cn(CONTROL, 'h-9', className)} {...props} />;
}

export function Textarea({ className, ...props }: ComponentProps<'textarea'>): ReactNode {
  return <textarea rows={3} className={cn(CONTROL, 'block py-2', className)} {...props} />;
}

export function SearchInput({ className, ...props }: ComponentProps<'input'>): ReactNode {
  return (
    <div className={cn('relative', className)}>
      <Search className="pointer-events-none absolute inset-y-0 left-2.5 my-auto size-4 text-muted" />
      <Input type="search" aria-label={props.placeholder} className="pl-8 md:h-8" {...props} />
    </div>
  );
}

/** The browser's own list, which is the best one on a phone. */
export function Select({ className, ...props }: ComponentProps<'select'>): ReactNode {
  return (
    <div className={cn('relative h-9', className)}>
      <select className={cn(CONTROL, 'h-full appearance-none truncate pr-8')} {...props} />
      <ChevronDown className="pointer-events-none absolute inset-y-0 right-2.5 my-auto size-4 text-muted" />
    </div>
  );
}

export function Options({ values }: { values: readonly string[] }): ReactNode {
  return values.map((value) => (
    <option key={value} value={value}>
      {capitalize(value)}
    </option>
  ));
}

/** Options from the label of each value. */
export function Labelled({ options }: { options: Record<string, string> }): ReactNode {
  return Object.entries(options).map(([value, label]) => (
    <option key={value} value={value}>
      {label}
    </option>
  ));
}

export function Checkbox({
  className,
  ...props
}: ComponentProps<typeof RadixCheckbox.Root>): ReactNode {
  return (
    <RadixCheckbox.Root
      className={cn(
        'relative grid size-4 shrink-0 place-items-center rounded-sm border border-muted/70 bg-raised text-white before:absolute before:-inset-2 not-data-[state=unchecked]:border-brand not-data-[state=unchecked]:bg-brand',
        className,
      )}
      {...props}
    >
      <RadixCheckbox.Indicator>
        {props.checked === 'indeterminate' ? (
          <Minus className="size-3" strokeWidth={3} />
        ) : (
          <Check className="size-3" strokeWidth={3} />
        )}
      </RadixCheckbox.Indicator>
    </RadixCheckbox.Root>
  );
}

export function Switch(props: ComponentProps<typeof RadixSwitch.Root>): ReactNode {
  return (
    <RadixSwitch.Root
      className="h-5 w-9 shrink-0 rounded-full bg-edge p-0.5 transition-colors data-[state=checked]:bg-brand"
      {...props}
    >
      <RadixSwitch.Thumb className="block size-4 rounded-full bg-white shadow-control transition-transform data-[state=checked]:translate-x-4" />
    </RadixSwitch.Root>
  );
}

export function Segmented<T extends string>(props: {
  label: string;
  value: T;
  options: Record<T, string>;
  onChange: (value: T) => void;
}): ReactNode {
  return (
    <ToggleGroup.Root
      type="single"
      aria-label={props.label}
      value={props.value}
      onValueChange={(value) => value && props.onChange(value as T)}
      className="inline-flex h-9 max-w-full shrink-0 overflow-x-auto rounded-lg bg-hover/70 p-0.5 md:h-8"
    >
      {Object.entries<string>(props.options).map(([value, label]) => (
        <ToggleGroup.Item
          key={value}
          value={value}
          className="rounded-md px-2 sm:px-2.5 font-medium whitespace-nowrap text-muted -outline-offset-2 hover:text-ink data-[state=on]:bg-surface data-[state=on]:text-ink data-[state=on]:shadow-control dark:data-[state=on]:bg-edge"
        >
          {label}
        </ToggleGroup.Item>
      ))}
    </ToggleGroup.Root>
  );
}

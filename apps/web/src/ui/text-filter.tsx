import { type ReactNode, useEffect, useRef } from 'react';
import { useShortcut } from '@/lib/shortcut';
import { setParams } from '@/lib/url';
import { SearchInput } from './controls';

const TYPING_PAUSE_MS = 250;

/** A search box that keeps its text in the address, as `q`. */
export function TextFilter({ q }: { q: string }): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  const timer = useRef<ReturnType<typeof setTimeout>>(undefined);
  useShortcut('/', () => input.current?.focus());
  // The address leads, except while it is only catching up with the typing.
  useEffect(() => {
    if (input.current && input.current !== document.activeElement) input.current.value = q;
  }, [q]);
  useEffect(() => () => clearTimeout(timer.current), []);
  return (
    <SearchInput
      ref={input}
      placeholder="Search"
      aria-keyshortcuts="/"
      className="min-w-24 flex-1 xl:max-w-56"
      onChange={({ target }) => {
        clearTimeout(timer.current);
        timer.current = setTimeout(() => setParams({ q: target.value }), TYPING_PAUSE_MS);
      }}
    />
  );
}

import type { ReactNode } from 'react';

export function Logo({ className }: { className: string }): ReactNode {
  return (
    <svg viewBox="0 0 32 32" className={className} aria-hidden>
      <rect width="32" height="32" rx="8" className="fill-brand" />
      <path
        d="M7 11h6M7 16h9M7 21h6M19.5 12a6 6 0 0 1 0 8M23 9a10.5 10.5 0 0 1 0 14"
        className="fill-none stroke-white"
        strokeWidth="2.2"
        strokeLinecap="round"
      />
    </svg>
  );
}

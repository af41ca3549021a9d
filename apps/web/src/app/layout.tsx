import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { onHub } from '@/lib/base-path';
import { Providers } from '@/shell/providers';
import './globals.css';

export const metadata: Metadata = {
  title: { template: '%s · Rowcast', default: 'Rowcast' },
  manifest: onHub('/manifest.webmanifest'),
  robots: { index: false },
};

export default function RootLayout({ children }: { children: ReactNode }): ReactNode {
  return (
    // The theme's class is set before React takes over.
    <html lang="en" suppressHydrationWarning>
      <body>
        <Providers>{children}</Providers>
      </body>
    </html>
  );
}

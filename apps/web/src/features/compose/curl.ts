import type { Draft } from 'rowcast-client';
import { onHub } from '@/lib/base-path';

/** The shell command that publishes the draft. */
export function curlFor(draft: Draft): string {
  return [
    `curl ${location.origin}${onHub('/api/notifications')}`,
    `-H "Authorization: Bearer $ROWCAST_TOKEN"`,
    `-d '${JSON.stringify(draft).replaceAll("'", `'\\''`)}'`,
  ].join(' \\\n  ');
}

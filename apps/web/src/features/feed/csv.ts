import type { Notification } from 'rowcast-client';
import { toast } from 'sonner';
import { csvLine } from '@/lib/csv';
import { plural } from '@/lib/format';
import { hub } from '@/lib/hub';
import type { ListQuery } from './filter';

const COLUMNS: Record<string, (row: Notification) => string | null | undefined> = {
  id: (row) => row.id,
  createdAt: (row) => row.createdAt,
  channel: (row) => row.channel,
  recipient: (row) => row.recipientEmail ?? row.recipient,
  title: (row) => row.title,
  message: (row) => row.message,
  priority: (row) => row.priority,
  type: (row) => row.type,
  status: (row) => row.status,
  source: (row) => row.source,
  sender: (row) => row.sender?.name,
  tags: (row) => row.tags.join(', '),
  data: (row) => JSON.stringify(row.data),
  response: (row) => row.response && JSON.stringify(row.response.values),
};

function download(parts: BlobPart[]): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob(parts, { type: 'text/csv;charset=utf-8' }));
  link.download = `rowcast-${new Date().toISOString().slice(0, 10)}.csv`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** Saves all that the query matches, not only the rows on screen. */
export async function exportCsv(filter: ListQuery): Promise<void> {
  const cancelled = new AbortController();
  const cancel = { label: 'Cancel', onClick: () => cancelled.abort() };
  const progress = toast.loading('Exporting', { cancel });
  // Without the byte-order mark, Excel reads UTF-8 as a legacy code page.
  const parts: BlobPart[] = ['\uFEFF', csvLine(Object.keys(COLUMNS))];
  const readers = Object.values(COLUMNS);
  let count = 0;
  let before: string | undefined;
  try {
    do {
      const query = { ...filter, before, limit: 1000 };
      const page = await hub.request('GET', '/api/notifications', { query });
      if (cancelled.signal.aborted) return;
      parts.push(new Blob(page.data.map((row) => csvLine(readers.map((read) => read(row) ?? '')))));
      count += page.data.length;
      before = page.meta.next ?? undefined;
      if (before) toast.loading(`Exporting: ${plural(count, 'row')}`, { id: progress, cancel });
    } while (before);
    download(parts);
    toast.success(`Exported ${plural(count, 'row')}.`, { id: progress, cancel: undefined });
  } catch (error) {
    toast.error(`The export failed. ${(error as Error).message}`, {
      id: progress,
      cancel: undefined,
    });
  }
}

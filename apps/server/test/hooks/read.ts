import { type ContentLimits, DEFAULT_LIMITS } from '#domain';
import { fitDraft } from '../../src/features/hooks/fitting/draft.js';
import { recognise } from '../../src/features/hooks/formats/recognise.js';
import { readBody } from '../../src/features/hooks/reading/body.js';

interface Options {
  title?: string | null;
  message?: string | null;
  limits?: ContentLimits;
}

/** The drafts that a hook makes of a request. An object is sent as JSON. */
export async function read(sent: unknown, headers = {}, options: Options = {}) {
  const { title = null, message = null, limits = DEFAULT_LIMITS } = options;
  const isRaw = typeof sent === 'string' || sent instanceof Uint8Array;
  const body = await readBody(
    Buffer.from(isRaw ? (sent as string) : JSON.stringify(sent)),
    headers['content-type'],
  );
  const circumstances = { channel: 'alerts', untitled: 'Hook', warning: body.warning };
  return recognise({ ...body, headers, hook: { name: 'Hook', title, message } }).map((loose) =>
    fitDraft(loose, circumstances, limits),
  );
}

export async function multipart(fields: Record<string, string | Blob>) {
  const form = new FormData();
  for (const [name, value] of Object.entries(fields)) form.append(name, value);
  const encoded = new Response(form);
  const headers = { 'content-type': encoded.headers.get('content-type')! };
  return [Buffer.from(await encoded.arrayBuffer()), headers] as const;
}

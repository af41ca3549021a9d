import { Agent, type IncomingMessage, request } from 'node:http';
import { gunzipSync } from 'node:zlib';

/** An idle connection is dropped before any server would drop it. */
const agent = new Agent({ keepAlive: true, timeout: 4000 });

function headersOf({ rawHeaders }: IncomingMessage) {
  const headers = new Headers();
  for (let index = 0; index < rawHeaders.length; index += 2)
    headers.append(rawHeaders[index], rawHeaders[index + 1]);
  return headers;
}

/** One request and its whole response, for a fraction of the CPU that `fetch` takes. */
export async function exchange(
  method: string,
  url: string,
  given: Record<string, string>,
  body?: string | Uint8Array,
) {
  const headers = {
    accept: '*/*',
    ...(typeof body === 'string' && { 'content-type': 'text/plain;charset=UTF-8' }),
    ...(body !== undefined && { 'content-length': Buffer.byteLength(body) }),
    ...given,
  };
  const chunks: Buffer[] = [];
  const response = await new Promise<IncomingMessage>((resolve, reject) => {
    request(url, { method, headers, agent }, (it) => {
      it.on('data', (chunk) => chunks.push(chunk));
      it.on('end', () => resolve(it)).on('error', reject);
    })
      .on('error', reject)
      // As bytes, or Node would write the headers in the body's encoding.
      .end(typeof body === 'string' ? Buffer.from(body) : body);
  });
  const bytes = Buffer.concat(chunks);
  const isZipped = bytes.length > 0 && response.headers['content-encoding'] === 'gzip';
  const text = (isZipped ? gunzipSync(bytes) : bytes).toString();
  return { status: response.statusCode!, headers: headersOf(response), text };
}

import { isRecord } from '#domain';
import { charsetOf } from '../../../platform/input/decode.js';
import { type Form, readMultipart, readUrlEncoded } from './form.js';
import { readJson } from './json.js';
import { type Decoded, readText } from './text.js';

export interface Body extends Decoded {
  /** The JSON, or a form's fields. Undefined for plain text. */
  value?: unknown;
}

/** Slack's and GitHub's forms hold their JSON in one field. */
function fromForm({ fields, warning }: Form): Body {
  const payload = typeof fields.payload === 'string' ? readJson(fields.payload) : undefined;
  return { text: '', value: isRecord(payload) ? payload : fields, warning };
}

/** Goes by the bytes before the content type, which senders often get wrong. It refuses nothing. */
export async function readBody(bytes: Buffer, contentType = ''): Promise<Body> {
  const charset = charsetOf(contentType);
  const isMultipart = /^multipart\/form-data/i.test(contentType);
  const parts = isMultipart ? await readMultipart(bytes, contentType) : undefined;
  if (parts) return fromForm(parts);

  const decoded = readText(bytes, charset);
  const claimsJson = /^[^;]*json/i.test(contentType);
  const json = decoded.text.trim().replace(/^payload=/, '');
  const value = claimsJson || /^[{[]/.test(json) ? readJson(json) : undefined;
  if (typeof value === 'object' && value !== null) return { ...decoded, value };
  if (typeof value === 'string') return { ...decoded, text: value };

  const claimsForm = /^application\/x-www-form-urlencoded/i.test(contentType);
  const form = claimsForm ? readUrlEncoded(bytes, charset) : undefined;
  if (form) return fromForm(form);

  const isMalformed = isMultipart || (claimsJson ? /^[{[]/ : /^\{\s*"/).test(json);
  const kind = isMultipart ? 'multipart form' : 'JSON';
  const warning = isMalformed ? `The ${kind} is malformed, so it is shown as text.` : undefined;
  return { ...decoded, warning: decoded.warning ?? warning };
}

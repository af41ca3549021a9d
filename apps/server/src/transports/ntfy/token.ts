import { textAt } from '../../features/hooks/reading/values.js';
import { isApiKey } from '../../platform/access/headers.js';
import type { TokenFinder } from '../../platform/http/token-place.js';

const fromBase64 = (text: string): string => Buffer.from(text, 'base64').toString();

function tokenIn(authorization = ''): string | undefined {
  const [, scheme = '', value = ''] = /^(bearer|basic) +(\S+)$/i.exec(authorization.trim()) ?? [];
  if (scheme.toLowerCase() !== 'basic') return value || undefined;
  const [user = '', ...password] = fromBase64(value).split(':');
  return isApiKey(user) ? user : password.join(':');
}

/** `?auth=` holds what the header would, in base64. It goes first, since a proxy may own the header. */
export const ntfyToken: TokenFinder = ({ headers, query }) => {
  const auth = textAt(query, 'auth', 'authorization');
  if (auth === undefined) return tokenIn(headers.authorization);
  return isApiKey(auth) ? auth : tokenIn(fromBase64(auth));
};

/** One label or more, as browsers write them. */
const SUBDOMAINS = String.raw`(?:[a-z\d_-]+\.)+`;

/** A star stands only before a domain that somebody can own: never before `com` alone. */
const WILDCARD_HOST = /^\*\.(localhost|[^*.]+(\.[^*.]+)+)$/;

/** An origin as browsers send it, or a pattern for `https://*.example.com`. Apps have their own schemes. */
export function allowedOriginOf(text: string): string | RegExp | undefined {
  const url = URL.parse(text);
  if (!url?.host || !['', '/'].includes(url.pathname)) return undefined;
  const origin = `${url.protocol}//${url.host.toLowerCase()}`;
  if (!origin.includes('*')) return origin;
  if (!WILDCARD_HOST.test(url.hostname)) return undefined;
  const literals = origin.split('*.').map((part) => part.replace(/\W/g, '\\$&'));
  return new RegExp(`^${literals.join(SUBDOMAINS)}$`);
}

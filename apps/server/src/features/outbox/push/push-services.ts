import { type Allowance, isAllowed } from '../http/address-rule.js';

const SERVICES = Object.entries({
  google: /^(fcm\.googleapis|jmt17\.google)\.com$/,
  mozilla: /^updates\.push\.services\.mozilla\.com$/,
  apple: /^[a-z\d-]+\.push\.apple\.com$/,
  microsoft: /^[a-z\d-]+\.notify\.windows\.com$/,
});

/** Which of the browsers' push services it is at, if any. A `host` has the port, unless that is 443. */
export function serviceOf({ protocol, host }: URL): string | undefined {
  return protocol === 'https:' ? SERVICES.find(([, hosts]) => hosts.test(host))?.[0] : undefined;
}

/** Any user may give an endpoint, so a public address is not enough. */
export function isPushEndpoint(endpoint: string, allow: Allowance[]): boolean {
  const url = URL.parse(endpoint);
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password) return false;
  return serviceOf(url) !== undefined || isAllowed(url.hostname, allow);
}

// Which addresses the hub may call on a tenant's word. It is pure: nothing here resolves or connects.
import { isIP } from 'node:net';
import ipaddr from 'ipaddr.js';

type Address = ipaddr.IPv4 | ipaddr.IPv6;

/** An item of OUTBOUND_ALLOW: a host's name, or a range and its number of bits. */
export type Allowance = string | [Address, number];

const GLOBAL_UNICAST = ipaddr.parseCIDR('2000::/3');
const NAT64 = ipaddr.parseCIDR('64:ff9b::/96');

/** Azure's host agent, which has an address in a public range. */
const AZURE_HOST = '168.63.129.16';

const bare = (host: string): string => host.toLowerCase().replace(/^\[|\]$|\.$/g, '');

const isWithin = (address: Address, range: [Address, number]): boolean =>
  address.kind() === range[0].kind() && address.match(range);

export function allowanceOf(text: string): Allowance | undefined {
  const [host = '', bits] = bare(text).split('/');
  if (!isIP(host)) {
    const isName = bits === undefined && /^([a-z\d_-]+\.)*[a-z\d_-]*[a-z_][a-z\d_-]*$/.test(host);
    return isName ? host : undefined;
  }
  if (bits !== undefined) return ipaddr.isValidCIDR(text) ? ipaddr.parseCIDR(text) : undefined;
  const address = ipaddr.process(host);
  return [address, address.kind() === 'ipv4' ? 32 : 128];
}

function isPublic(address: Address): boolean {
  if (isWithin(address, NAT64))
    return isPublic(ipaddr.fromByteArray(address.toByteArray().slice(-4)));
  if (address.range() !== 'unicast') return false;
  if (address.kind() === 'ipv6') return isWithin(address, GLOBAL_UNICAST);
  return address.toString() !== AZURE_HOST;
}

/** Whether OUTBOUND_ALLOW names this host, or holds this literal address. */
export function isAllowed(host: string, allow: Allowance[]): boolean {
  const name = bare(host);
  const address = isIP(name) ? ipaddr.process(name) : null;
  return allow.some((it) =>
    typeof it === 'string' ? it === name : address !== null && isWithin(address, it),
  );
}

/** Whether the hub may connect to `address`, which is what `host` resolved to. */
export function mayConnect(host: string, address: string, allow: Allowance[]): boolean {
  return isAllowed(host, allow) || isAllowed(address, allow) || isPublic(ipaddr.process(address));
}

/** Whether a parsed URL's host is refused on its face. Any other name is judged when it resolves. */
export function isRefused(hostname: string, allow: Allowance[]): boolean {
  const host = bare(hostname);
  if (isIP(host)) return !mayConnect(host, host, allow);
  const isLocal = /(^|\.)localhost$/.test(host);
  return isLocal && !['127.0.0.1', '::1'].some((address) => mayConnect(host, address, allow));
}

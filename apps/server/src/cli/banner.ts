import { ownAddress } from '../platform/http/links.js';
import type { FirstCredentials } from './install.js';

export function printCredentials({ email, password, key }: FirstCredentials): void {
  console.log(`
First start. These are shown only once:
  Email     ${email}
  Password  ${password}
  API key   ${key}`);
}

export function printAddress(host: string, port: number, key = '$ROWCAST_TOKEN'): void {
  const url = ownAddress(host, port);
  const authorization = `-H "Authorization: Bearer ${key}"`;
  console.log(`
Rowcast is listening on ${url}
  Console        ${url}
  API reference  ${url}/api/docs

Publish:
  curl ${url}/api/notifications ${authorization} -d '{"channel":"general","title":"Hello"}'
Listen:
  curl -N ${url}/api/stream ${authorization}
`);
}

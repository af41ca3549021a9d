import type { IncomingMessage } from 'node:http';
import type { Settings } from '../settings/settings.js';
import { tidyUrl } from './tidy-url.js';

/** The path of PUBLIC_URL, with no slash at its end; empty at the root. */
export const basePathOf = ({ publicUrl }: Settings): string =>
  publicUrl?.replace(/^\w+:\/\/[^/]+/, '') ?? '';

function without(basePath: string, url: string): string {
  if (basePath === '' || !url.startsWith(basePath)) return url;
  const rest = url.slice(basePath.length);
  if (rest.startsWith('/')) return rest;
  return rest === '' || rest.startsWith('?') ? `/${rest}` : url;
}

/** Gives a request's URL as routes see it. A proxy may strip the base path or pass it on. */
export function routedUrl(settings: Settings): (request: IncomingMessage) => string {
  const basePath = basePathOf(settings);
  return ({ url = '/' }) => tidyUrl(without(basePath, url));
}

import type { IncomingHttpHeaders } from 'node:http';
import { Injectable } from '@nestjs/common';
import { Settings } from '../settings/settings.js';

@Injectable()
export class Origins {
  constructor(private readonly settings: Settings) {}

  /** Whether a request may use the cookie: it comes from our own pages, an allowed origin, or no browser. */
  trusts(headers: IncomingHttpHeaders): boolean {
    const { origin, host, 'sec-fetch-site': site, 'x-forwarded-host': forwardedHost } = headers;
    if (origin === undefined)
      return site === undefined || site === 'same-origin' || site === 'none';
    const matches = (allowed: string | RegExp): boolean =>
      typeof allowed === 'string' ? allowed === origin : allowed.test(origin);
    if (this.settings.allowedOrigins.some(matches)) return true;
    const originHost = URL.parse(origin)?.host;
    if (!originHost) return false;
    return originHost === host || (this.settings.trustProxy !== 0 && originHost === forwardedHost);
  }
}

import type { LookupAddress } from 'node:dns';
import dns from 'node:dns/promises';
import http, { type IncomingHttpHeaders, type OutgoingHttpHeaders } from 'node:http';
import https from 'node:https';
import type { LookupFunction } from 'node:net';
import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import type { Outcome } from '#domain';
import { VERSION } from '../../../platform/version.js';
import { Clock } from '../clock.js';
import { OutboxSettings } from '../outbox-settings.js';
import { isRefused, mayConnect } from './address-rule.js';

/** A longer response is cut off, and judged by its status. */
const MAX_RESPONSE_BYTES = 16_384;
const IDLE_SOCKET_MS = 4000;

export const NOT_PUBLIC = 'is not a public address, and OUTBOUND_ALLOW does not permit it';

export interface Post {
  url: string;
  headers?: OutgoingHttpHeaders;
  /** JSON, unless the headers say otherwise. */
  body: string | Buffer;
  /** The statuses by which this receiver says that it is gone for good. */
  deadOn: number[];
}

interface Response {
  status: number;
  headers: IncomingHttpHeaders;
}

/** An outcome, and the status that led to it if there was a response. */
export type Posted = Outcome & { status?: number };

const failure = (code: string): Error => Object.assign(new Error(code), { code });

/** Only its code is told: a message may quote the URL. */
function outcomeOfError({ code = 'unknown error' }: NodeJS.ErrnoException): Outcome {
  if (code === 'NOT_PUBLIC') return { is: 'failed', reason: `The host ${NOT_PUBLIC}.` };
  if (code === 'TIMEOUT') return { is: 'retry', reason: 'The receiver timed out.' };
  return { is: 'retry', reason: `The receiver could not be reached: ${code}.` };
}

function retryAfterMs(header: string | undefined, now: number): number | undefined {
  if (header === undefined) return undefined;
  const ms = /^\d+(\.\d+)?$/.test(header) ? Number(header) * 1000 : Date.parse(header) - now;
  return ms >= 0 ? ms : undefined;
}

/** Posts to addresses that tenants chose: under the address rule, with no redirects, and bounded. */
@Injectable()
export class Outbound implements OnApplicationShutdown {
  private readonly agents: { http: http.Agent; https: https.Agent };
  private readonly lookUps = new Map<string, Promise<LookupAddress[]>>();

  constructor(
    private readonly settings: OutboxSettings,
    private readonly clock: Clock,
  ) {
    const options = { keepAlive: true, timeout: IDLE_SOCKET_MS, lookup: this.lookUp };
    this.agents = { http: new http.Agent(options), https: new https.Agent(options) };
  }

  onApplicationShutdown(): void {
    for (const agent of Object.values(this.agents)) agent.destroy();
  }

  /** It never rejects. The response's body is never told, since it may quote the URL. */
  async post(post: Post): Promise<Posted> {
    try {
      const { status, headers } = await this.exchange(post, this.settings.timeoutMs);
      if (status >= 200 && status < 300) return { is: 'sent', status };
      const note = status >= 300 && status < 400 ? ', and redirects are not followed' : '';
      const reason = `The receiver responded with ${status}${note}.`;
      if (post.deadOn.includes(status)) return { is: 'failed', reason, isDead: true, status };
      const afterMs = retryAfterMs(headers['retry-after'], this.clock.now());
      return { is: 'retry', reason, afterMs, status };
    } catch (error) {
      return outcomeOfError(error as NodeJS.ErrnoException);
    }
  }

  /** The socket connects to the very addresses that were judged, so a name cannot change in between. */
  private readonly lookUp: LookupFunction = (host, options, done) => {
    this.resolve(host).then(
      (found) => {
        const usable = found.filter((it) => mayConnect(host, it.address, this.settings.allow));
        const [first] = usable;
        if (!first) done(failure('NOT_PUBLIC'), []);
        else if (options.all) done(null, usable);
        else done(null, first.address, first.family);
      },
      (error: unknown) => done(error as Error, []),
    );
  };

  /** Node has few threads for look-ups, so a slow name gets only one of them. */
  private resolve(host: string): Promise<LookupAddress[]> {
    const lookUp =
      this.lookUps.get(host) ??
      dns.lookup(host, { all: true }).finally(() => this.lookUps.delete(host));
    this.lookUps.set(host, lookUp);
    return lookUp;
  }

  private exchange(post: Post, timeoutMs: number): Promise<Response> {
    const url = new URL(post.url);
    // A literal address is never looked up.
    if (isRefused(url.hostname, this.settings.allow)) throw failure('NOT_PUBLIC');
    const [client, agent] =
      url.protocol === 'https:' ? [https, this.agents.https] : [http, this.agents.http];
    const headers = {
      'content-type': 'application/json',
      'user-agent': `Rowcast/${VERSION}`,
      ...post.headers,
    };
    const deadline = performance.now() + timeoutMs;

    return new Promise((resolve, reject) => {
      const request = client.request(url, { method: 'POST', agent, headers });
      const timer = setTimeout(() => request.destroy(failure('TIMEOUT')), timeoutMs);
      let fault: NodeJS.ErrnoException | undefined;
      let response: Response | undefined;
      request.on('error', (error) => (fault = error));
      request.on('response', (body) => {
        response = { status: body.statusCode ?? 0, headers: body.headers };
        let bytes = 0;
        body.on('data', ({ length }: Buffer) => {
          if ((bytes += length) > MAX_RESPONSE_BYTES) request.destroy();
        });
      });
      request.on('close', () => {
        clearTimeout(timer);
        if (response) resolve(response);
        else if (!request.reusedSocket || fault?.code !== 'ECONNRESET')
          reject(fault ?? failure('ECONNRESET'));
        // The receiver had closed an idle connection, which is no failure of its.
        else resolve(this.exchange(post, deadline - performance.now()));
      });
      request.end(post.body);
    });
  }
}

import { type AddressInfo, isIPv6 } from 'node:net';
import { Injectable } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import type { FastifyAdapter } from '@nestjs/platform-fastify';
import { Settings } from '../settings/settings.js';

export function ownAddress(host: string, port: number): string {
  const reachable = host === '0.0.0.0' || host === '::' ? '127.0.0.1' : host;
  return `http://${isIPv6(reachable) ? `[${reachable}]` : reachable}:${port}`;
}

/** Makes the absolute links that leave the hub. None depends on a request's Host header. */
@Injectable()
export class Links {
  constructor(
    private readonly settings: Settings,
    private readonly http: HttpAdapterHost<FastifyAdapter>,
  ) {}

  /** A path, which starts with a slash, goes under PUBLIC_URL. An absolute URL stays as it is. */
  to(target: string): string {
    return target.startsWith('/') ? this.base() + target : target;
  }

  private base(): string {
    const { publicUrl, host, port } = this.settings;
    if (publicUrl) return publicUrl;
    const bound = this.http.httpAdapter.getHttpServer().address() as AddressInfo | null;
    return ownAddress(host, bound?.port ?? port);
  }
}

import { existsSync, readdirSync } from 'node:fs';
import { join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import fastifyStatic from '@fastify/static';
import { Injectable, type OnModuleInit } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { basePathOf } from '../../platform/http/base-path.js';
import { Settings } from '../../platform/settings/settings.js';
import { IdentityProvider } from '../accounts/credentials/oidc/identity-provider.js';
import { pagePolicy } from './page-policy.js';
import { RebasedFiles } from './rebased-files.js';

/** Where `npm run build:web` exports apps/web, seen from this file in dist. */
const ROOT = fileURLToPath(new URL('../../../../web/', import.meta.url));

/** Their names change with their content. */
const HASHED_FILES = '_next/static/';

/** Serves the console's static files at every address that no other route takes. */
@Injectable()
export class ConsoleFiles implements OnModuleInit {
  private files = new Set<string>();
  private readonly rebased: RebasedFiles;

  constructor(
    private readonly host: HttpAdapterHost,
    private readonly provider: IdentityProvider,
    settings: Settings,
  ) {
    this.rebased = new RebasedFiles(ROOT, basePathOf(settings));
  }

  onModuleInit(): void {
    if (!existsSync(join(ROOT, 'index.html'))) return;
    const names = readdirSync(ROOT, { recursive: true, encoding: 'utf8' });
    this.files = new Set(names.map((name) => name.replaceAll(sep, '/')));
    void this.host.httpAdapter.getInstance<FastifyInstance>().register(async (scope) => {
      await scope.register(fastifyStatic, {
        root: ROOT,
        serve: false,
        preCompressed: true,
        cacheControl: false,
      });
      scope.get<{ Params: { '*': string } }>('/*', (request, reply) =>
        this.serve(request.params['*'], request, reply),
      );
    });
  }

  private async serve(
    path: string,
    request: FastifyRequest,
    reply: FastifyReply,
  ): Promise<unknown> {
    const page = `${path.replace(/(\.html|\/)$/, '') || 'index'}.html`;
    if (this.files.has(page)) return this.sendPage(page, reply);
    if (this.files.has(path) && /\.\w+$/.test(path)) {
      const lasting = path.startsWith(HASHED_FILES);
      void reply.header(
        'cache-control',
        lasting ? 'public, max-age=31536000, immutable' : 'no-cache',
      );
      return this.sendFile(path, reply);
    }
    const isPerson = request.headers.accept?.includes('text/html') && !path.startsWith('api/');
    if (isPerson) return this.sendPage('404.html', reply.code(404));
    reply.callNotFound();
    return reply;
  }

  private async sendFile(name: string, reply: FastifyReply): Promise<unknown> {
    const file = await this.rebased.find(name);
    if (!file) return reply.sendFile(name);
    const vary = [reply.getHeader('vary') ?? [], 'accept-encoding'].flat().join(', ');
    void reply.type(file.type).header('vary', vary);
    const takesGzip = /\bgzip\b(?!; *q=0(\.0*)?(,|$))/.test(
      String(reply.request.headers['accept-encoding']),
    );
    return takesGzip
      ? reply.header('content-encoding', 'gzip').send(file.gzipped)
      : reply.send(file.text);
  }

  private async sendPage(name: string, reply: FastifyReply): Promise<unknown> {
    const html = await this.rebased.text(name);
    const { tokenEndpoint } = (await this.provider.describe()) ?? {};
    const origins = tokenEndpoint ? [new URL(tokenEndpoint).origin] : [];
    return reply
      .type('text/html; charset=utf-8')
      .header('content-security-policy', pagePolicy(html, origins))
      .send(html);
  }
}

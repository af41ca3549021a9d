import { Injectable } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import type { FastifyInstance, FastifyRequest, RouteOptions } from 'fastify';
import { HookStore, notFound, type OrgHook } from '#domain';
import { LargeBodies } from '../../platform/http/large-bodies.js';
import { AddRouteConfig } from '../../platform/http/route-config.js';
import { sha256 } from '../../platform/sha256.js';
import { HookUses } from './hook-uses.js';
import { readJson } from './reading/json.js';
import { textAt } from './reading/values.js';

export type AdmittedRequest = FastifyRequest<{
  Params: { secret: string };
}> & { hook: OrgHook };

export const BehindHookGate = (): MethodDecorator => AddRouteConfig({ isHook: true });

/** Checks a hook's secret before the body is read, and notes every refusal after that. */
@Injectable()
export class HookGate {
  private readonly largeBodies = new LargeBodies();

  constructor(
    private readonly hooks: HookStore,
    private readonly uses: HookUses,
    { httpAdapter }: HttpAdapterHost,
  ) {
    httpAdapter.getInstance<FastifyInstance>().addHook('onRoute', (route) => {
      if (route.config && 'isHook' in route.config) this.guard(route);
    });
  }

  private guard(route: RouteOptions): void {
    route.preParsing = (request, reply, _body, done) => {
      this.admit(request as AdmittedRequest).then(
        ({ org }) => this.largeBodies.admit(org, reply, done),
        done,
      );
    };
    // Only here do the refusals of Fastify's body reading and those of Nest's handler meet.
    route.onSend = (request, reply, body, done) => {
      const { hook } = request as Partial<AdmittedRequest>;
      if (hook && reply.statusCode >= 400)
        this.uses.note(hook, textAt(readJson(String(body)), 'error'));
      done();
    };
  }

  private async admit(request: AdmittedRequest): Promise<OrgHook> {
    const hook = await this.hooks.findByHash(sha256(request.params.secret));
    if (!hook) throw notFound('hook');
    return (request.hook = hook);
  }
}

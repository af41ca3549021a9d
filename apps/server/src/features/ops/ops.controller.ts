import { Controller, Get, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import {
  ALL_ORGS,
  DEFAULT_ORG,
  iso,
  type OnlineAccount,
  OpsStore,
  type Principal,
  requireClearance,
} from '#domain';
import { Caller, Requires } from '../../platform/access/access.decorators.js';
import { type Envelope, ok, paged } from '../../platform/http/envelope.js';
import { Operation } from '../../platform/http/operation.decorator.js';
import { PagingQuery } from '../../platform/http/paging.dto.js';
import { replicasOf, seriesOf } from './figures.js';
import {
  OnlineAccountDto,
  OnlineMeta,
  OpsMeta,
  OpsQuery,
  ReplicaDto,
  TrafficMeta,
  TrafficPointDto,
  TrafficQuery,
} from './ops.dto.js';
import { STEP_MS, stepOf } from './traffic-meter.js';

/** A step is shown this long after its end, when every replica's report of it should be in. */
const SETTLE_MS = 500;

function orgInScope(caller: Principal, { scope }: OpsQuery): string {
  if (scope === 'org' || (scope === undefined && caller.org !== DEFAULT_ORG)) return caller.org;
  requireClearance(caller, 'operator');
  return ALL_ORGS;
}

const metaOf = (org: string, now: number): OpsMeta => ({
  scope: org === ALL_ORGS ? 'deployment' : 'org',
  now: iso(now),
});

@ApiTags('Operations')
@Controller('api/ops')
@Requires('admin')
export class OpsController {
  constructor(private readonly store: OpsStore) {}

  @Get('replicas')
  @Operation({
    summary: 'List the replicas with their heartbeat, connections and lag',
    description: 'One that has stopped or died stays listed for 15 minutes.',
    data: [ReplicaDto],
    meta: OpsMeta,
  })
  async replicas(
    @Caller() caller: Principal,
    @Query() query: OpsQuery,
  ): Promise<Envelope<ReplicaDto[]>> {
    const org = orgInScope(caller, query);
    const now = Date.now();
    return ok(replicasOf(await this.store.heartbeats(), org, now), metaOf(org, now));
  }

  @Get('traffic')
  @Operation({
    summary: 'Publishes, deliveries and latency over the last minutes',
    description: 'One point for every step that has ended, oldest first, over all replicas.',
    data: [TrafficPointDto],
    meta: TrafficMeta,
  })
  async traffic(
    @Caller() caller: Principal,
    @Query() query: TrafficQuery,
  ): Promise<Envelope<TrafficPointDto[]>> {
    const org = orgInScope(caller, query);
    const now = Date.now();
    const to = stepOf(now - SETTLE_MS);
    const from = to - query.minutes * 60_000;
    const points = seriesOf(await this.store.traffic(org, from), from, to);
    return ok(points, Object.assign(metaOf(org, now), { stepSeconds: STEP_MS / 1000 }));
  }

  @Get('online')
  @Operation({
    summary: "List the org's users and keys that are connected, newest account first",
    description: "As of each replica's last report. Operators too see only their own org's names.",
    data: [OnlineAccountDto],
    meta: OnlineMeta,
  })
  async online(
    @Caller() caller: Principal,
    @Query() query: PagingQuery,
  ): Promise<Envelope<OnlineAccount[]>> {
    const page = await this.store.online(caller, query);
    return ok(page.items, { ...paged(page, query).meta, total: page.total });
  }
}

import cluster from 'node:cluster';
import { Controller, Get, Header } from '@nestjs/common';
import { ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import { AggregatorRegistry, prometheusContentType } from 'prom-client';
import { unavailable } from '#domain';
import { Requires } from '../../platform/access/access.decorators.js';
import { joinRelay } from './metrics-relay.js';
import { Metrics, type Snapshot } from './metrics.js';

const EXAMPLE = '# TYPE rowcast_connections gauge\nrowcast_connections 212\n';

@ApiTags('Operations')
@Controller('metrics')
@Requires('operator')
export class MetricsController {
  private readonly gather: () => Promise<Snapshot[] | null>;

  constructor(metrics: Metrics) {
    this.gather = cluster.isWorker
      ? joinRelay(() => metrics.snapshot())
      : async () => [await metrics.snapshot()];
  }

  @Get()
  @Header('content-type', prometheusContentType)
  @ApiOperation({
    summary: "This replica's figures, for Prometheus",
    description: 'Under `--replicas`, those of every process on the port, told apart by `worker`.',
  })
  @ApiOkResponse({
    description: "Prometheus's text format.",
    content: { 'text/plain': { schema: { type: 'string' }, example: EXAMPLE } },
  })
  async scrape(): Promise<string> {
    const snapshots = await this.gather();
    if (!snapshots) throw unavailable('The supervisor of the replicas does not respond.');
    return AggregatorRegistry.aggregate(snapshots).metrics();
  }
}

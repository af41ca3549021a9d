import { setTimeout as sleep } from 'node:timers/promises';
import { Controller, Get, type OnModuleDestroy } from '@nestjs/common';
import { ApiProperty, ApiTags } from '@nestjs/swagger';
import { stopping, unavailable } from '#domain';
import { ChangeFeed, DatabaseMonitor } from '#persistence';
import { Public } from '../../platform/access/access.decorators.js';
import { type Envelope, ok } from '../../platform/http/envelope.js';
import { Operation } from '../../platform/http/operation.decorator.js';
import { Settings } from '../../platform/settings/settings.js';

const PING_TIMEOUT_MS = 2000;
const NO_RESPONSE = 'The database does not respond.';

class HealthDto {
  @ApiProperty({ enum: ['ok'], example: 'ok' }) status!: 'ok';
}

const HEALTHY = ok<HealthDto>({ status: 'ok' });

@ApiTags('Health')
@Controller()
@Public()
export class HealthController implements OnModuleDestroy {
  private isStopping = false;

  constructor(
    private readonly settings: Settings,
    private readonly database: DatabaseMonitor,
    private readonly feed: ChangeFeed,
  ) {}

  @Get('health')
  @Operation({
    summary: 'Whether the process responds',
    description: 'For liveness probes.',
    data: HealthDto,
  })
  live(): Envelope<HealthDto> {
    return HEALTHY;
  }

  @Get('api/health')
  @Operation({ summary: 'The same as /health, under the API prefix', data: HealthDto })
  liveUnderApi(): Envelope<HealthDto> {
    return HEALTHY;
  }

  @Get('ready')
  @Operation({
    summary: 'Whether this replica should get traffic',
    data: HealthDto,
    errors: { unavailable: 'The database or the feed is stuck, or the replica is stopping.' },
  })
  async ready(): Promise<Envelope<HealthDto>> {
    const { stuckAfterMs } = this.settings;
    if (this.isStopping) throw stopping();
    if (this.database.stalledMs > stuckAfterMs)
      throw unavailable('The database is not taking writes.');
    const ping = this.database.ping().then(
      () => null,
      (error: unknown) => this.database.outage(error) ?? NO_RESPONSE,
    );
    const fault = await Promise.race([ping, sleep(PING_TIMEOUT_MS, NO_RESPONSE, { ref: false })]);
    // A known cause says more than the stuck feed that follows from it.
    if (fault && fault !== NO_RESPONSE) throw unavailable(fault);
    if (this.feed.overdueMs > stuckAfterMs) throw unavailable('The feed is stuck.');
    if (fault) throw unavailable(fault);
    return HEALTHY;
  }

  onModuleDestroy(): void {
    this.isStopping = true;
  }
}

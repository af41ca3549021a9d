import { ApiProperty } from '@nestjs/swagger';
import { type OnlineAccount, REPORT_LIFETIME_MS } from '#domain';
import { EXAMPLE_ID, EXAMPLE_TIME } from '../../platform/http/examples.js';
import { PageMeta } from '../../platform/http/paging.dto.js';
import { Choice, Integer } from '../../platform/input/fields.js';

const SCOPES = ['org', 'deployment'] as const;
export type OpsScope = (typeof SCOPES)[number];

const STATUSES = ['up', 'stopped', 'dead'] as const;
const MINUTES_KEPT = REPORT_LIFETIME_MS / 60_000;

const Count = (description: string, example: number): PropertyDecorator =>
  ApiProperty({ type: 'integer', description, example });

const Time = (description: string): PropertyDecorator =>
  ApiProperty({ type: String, format: 'date-time', description, example: EXAMPLE_TIME });

const Latency = (share: string, example: number): PropertyDecorator =>
  ApiProperty({
    type: 'integer',
    nullable: true,
    description: `The ${share} of the time from a row's write to its last live socket; null if none was sent.`,
    example,
  });

export class OpsQuery {
  @Choice(SCOPES, {
    description: "The caller's org, or all orgs together: for operators only, and their default.",
    optional: true,
  })
  scope?: OpsScope;
}

export class TrafficQuery extends OpsQuery {
  @Integer({
    description: 'How far back to go.',
    min: 1,
    max: MINUTES_KEPT,
    default: MINUTES_KEPT,
    optional: true,
  })
  minutes: number = MINUTES_KEPT;
}

export class OpsMeta {
  @ApiProperty({ enum: SCOPES, description: 'Whose figures these are.', example: 'org' })
  scope!: OpsScope;

  @Time("The hub's clock, to tell a heartbeat's age by.") now!: string;
}

export class ProcessDto {
  @ApiProperty({ example: 'hub-1' }) host!: string;
  @Count('Its process id.', 4182) pid!: number;
  @ApiProperty({ example: '0.1.0' }) version!: string;
  @Count('Resident memory.', 131_072_000) memoryBytes!: number;
  @Count('Rows waiting for the database.', 0) queuedWrites!: number;
  @Count('The id of the last feed row that it routed.', 90_417) feedPosition!: number;
  @Count('Committed rows that it had yet to route.', 0) lagRows!: number;
}

export class ReplicaDto {
  @ApiProperty({ description: 'New at every start.', example: '5f1c09ab' }) id!: string;

  @ApiProperty({
    enum: STATUSES,
    description: '`stopped` said goodbye; `dead` has missed three reports.',
    example: 'up',
  })
  status!: (typeof STATUSES)[number];

  @Time('When it started.') startedAt!: string;
  @Time('When it last reported. Its figures are from then.') heartbeatAt!: string;
  @Count('Connections in the scope; 0 unless it is up.', 212) connections!: number;
  @Count('Those of them that are replaying, or reading too slowly.', 0) catchingUp!: number;
  @Count('How long the oldest row that it had yet to route had waited.', 0) lagMs!: number;

  @ApiProperty({
    type: ProcessDto,
    nullable: true,
    description: 'What all orgs share. Null unless the scope is the deployment.',
  })
  process!: ProcessDto | null;
}

export class TrafficPointDto {
  @Time('The start of the step.') at!: string;
  @Count('Notifications and bare notifies committed in the step.', 40) publishes!: number;
  @Count('Rows written to connections in the step, live or replayed.', 8480) deliveries!: number;
  @Latency('median', 2) p50Ms!: number | null;
  @Latency('99th percentile', 9) p99Ms!: number | null;
}

export class TrafficMeta extends OpsMeta {
  @Count('The length of a step. Divide by it for a rate.', 5) stepSeconds!: number;
}

export class OnlineAccountDto implements OnlineAccount {
  @ApiProperty({ example: EXAMPLE_ID }) id!: string;
  @ApiProperty({ enum: ['user', 'key'], example: 'user' }) kind!: 'user' | 'key';
  @ApiProperty({ example: 'dispatcher' }) name!: string;

  @ApiProperty({ type: String, nullable: true, example: 'dispatcher@example.com' })
  email!: string | null;

  @Count('Over all replicas and transports.', 2) connections!: number;
  @Time('When a replica that it is still connected to first reported it.') since!: string;
}

export class OnlineMeta extends PageMeta {
  @Count('How many accounts are online.', 118) total!: number;
}

import { Injectable } from '@nestjs/common';
import { positiveMs } from '../../platform/settings/env-reader.js';
import { Settings } from '../../platform/settings/settings.js';
import { type Allowance, allowanceOf } from './http/address-rule.js';

const DEFAULT_RETRIES = ['5s', '5m', '30m', '2h', '5h', '10h', '14h', '20h', '24h'];

@Injectable()
export class OutboxSettings {
  readonly allow: Allowance[];
  readonly retriesMs: number[];
  readonly timeoutMs: number;
  readonly maxPending: number;

  constructor({ env }: Settings) {
    this.allow = env.list('OUTBOUND_ALLOW', [], 'hosts and CIDR ranges', allowanceOf);
    this.retriesMs = env.list(
      'OUTBOUND_RETRIES',
      DEFAULT_RETRIES.flatMap((wait) => positiveMs(wait) ?? []),
      'durations such as 5s,5m,30m',
      positiveMs,
    );
    this.timeoutMs = env.integer('OUTBOUND_TIMEOUT_MS', 15_000);
    this.maxPending = env.integer('MAX_OUTBOX_PENDING', 250_000);
  }
}

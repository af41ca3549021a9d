import type { IncomingHttpHeaders } from 'node:http';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { type HookEntry, type OrgHook, type Principal, RowcastError } from '#domain';
import { Settings } from '../../platform/settings/settings.js';
import { sha256 } from '../../platform/sha256.js';
import { Publisher } from '../notifications/publisher.js';
import { fitDraft } from './fitting/draft.js';
import { recognise } from './formats/recognise.js';
import { HookUses } from './hook-uses.js';
import { readBody } from './reading/body.js';

const DRAFTS_PER_TURN = 200;

/** An admin chose its channel, so it may publish there even if that is private. */
function senderOf({ id, org, name }: OrgHook): Principal {
  return { id, org, name, kind: 'key', role: 'admin', email: null, externalId: null };
}

/** Alertmanager tries again after a 503, and gives up on a 429. */
function asRetriable(error: unknown): never {
  const isLimited = error instanceof RowcastError && error.code === 'rate_limited';
  throw isLimited ? new RowcastError('unavailable', error.message, error.details) : error;
}

/** Publishes what is sent to a hook. */
@Injectable()
export class Intake {
  constructor(
    private readonly publisher: Publisher,
    private readonly uses: HookUses,
    private readonly settings: Settings,
  ) {}

  async take(hook: OrgHook, headers: IncomingHttpHeaders, bytes: Buffer): Promise<void> {
    const body = await readBody(bytes, headers['content-type']);
    const sender = senderOf(hook);
    const circumstances = { channel: hook.channel, untitled: hook.name, warning: body.warning };
    const entries: HookEntry[] = [];
    for (const { identity, ...loose } of recognise({ ...body, headers, hook })) {
      const draft = fitDraft(loose, circumstances, this.settings);
      entries.push({
        ...(await this.publisher.prepare(sender, draft)),
        replacesAny: false,
        digest: identity && sha256(JSON.stringify([hook.id, identity])),
      });
      if (entries.length % DRAFTS_PER_TURN === 0) await nextTurn();
    }
    await this.publisher.commitForHook(sender, entries).catch(asRetriable);
    this.uses.note(hook, body.warning);
  }
}

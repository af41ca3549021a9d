import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { type Hook, HookStore, type HookUseChange, iso, type OrgHook } from '#domain';
import { ErrorLog } from '../../platform/logging/error-log.js';

const WRITE_AFTER_MS = 3000;

/** Gathers each hook's last use and last error, and writes them together, behind the requests. */
@Injectable()
export class HookUses implements OnApplicationShutdown {
  private readonly unwritten = new Map<string, HookUseChange>();
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly hooks: HookStore,
    private readonly errorLog: ErrorLog,
  ) {}

  note({ org, id }: OrgHook, error?: string): void {
    const now = iso(Date.now());
    const failure = error !== undefined && { lastError: error, lastErrorAt: now };
    this.unwritten.set(id, { ...this.unwritten.get(id), org, id, lastUsedAt: now, ...failure });
    this.schedule();
  }

  /** With what this replica has yet to write. */
  upToDate(hook: Hook): Hook {
    const { lastUsedAt, lastError, lastErrorAt } = { ...hook, ...this.unwritten.get(hook.id) };
    return { ...hook, lastUsedAt, lastError, lastErrorAt };
  }

  async onApplicationShutdown(): Promise<void> {
    clearTimeout(this.timer);
    await this.write();
  }

  private schedule(): void {
    if (this.unwritten.size === 0) return;
    this.timer ??= setTimeout(() => {
      void this.write().then(() => {
        this.timer = undefined;
        this.schedule();
      });
    }, WRITE_AFTER_MS).unref();
  }

  /** What fails is kept for the next time: the error to record is often that very outage. */
  private async write(): Promise<void> {
    const uses = [...this.unwritten.values()];
    if (uses.length === 0) return;
    try {
      await this.hooks.recordUses(uses);
      for (const use of uses) if (this.unwritten.get(use.id) === use) this.unwritten.delete(use.id);
    } catch (error) {
      this.errorLog.record(error, { task: 'hook uses' });
    }
  }
}

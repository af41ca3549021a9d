import { PgError, type Condition } from '../pg-error.js';
import { overAllowance } from './allowance.js';

/** A connection's prepared statements or portals. The empty name is replaced silently. */
export class Named<T extends { bytes: number }> {
  private readonly items = new Map<string, T>();
  private bytes = 0;

  constructor(
    private readonly noun: string,
    private readonly errors: { missing: Condition; duplicate: Condition },
    private readonly limit: number,
  ) {}

  get(name: string): T {
    const item = this.items.get(name);
    if (item) return item;
    throw new PgError(this.errors.missing, `${this.noun} "${name}" does not exist`);
  }

  add(name: string, item: T): void {
    if (name !== '' && this.items.has(name)) {
      throw new PgError(this.errors.duplicate, `${this.noun} "${name}" already exists`);
    }
    this.delete(name);
    if (this.bytes + item.bytes > this.limit) throw overAllowance(`${this.noun}s`, this.limit);
    this.bytes += item.bytes;
    this.items.set(name, item);
  }

  delete(name: string): void {
    this.bytes -= this.items.get(name)?.bytes ?? 0;
    this.items.delete(name);
  }

  clear(): void {
    this.items.clear();
    this.bytes = 0;
  }
}

import type pg from 'pg';

/** Each costs the server memory for as long as the session lasts. */
const MOST_STATEMENTS = 200;

/** A plan that was made for a small table must not outlast its growth by much. */
const PLAN_LIFETIME_MS = 2000;

/** One session's prepared statements. Planning a list takes Postgres longer than running it. */
export class KeptPlans {
  private readonly names = new Map<string, string>();
  private plannedAt = performance.now();

  constructor(private readonly client: pg.Client) {}

  async query<Row>(text: string, values: unknown[]): Promise<Row[]> {
    if (performance.now() - this.plannedAt > PLAN_LIFETIME_MS) {
      this.plannedAt = performance.now();
      await this.client.query('DISCARD PLANS');
    }
    const { names } = this;
    if (!names.has(text) && names.size < MOST_STATEMENTS) names.set(text, `hot_${names.size}`);
    return (await this.client.query({ name: names.get(text), text, values })).rows as Row[];
  }
}

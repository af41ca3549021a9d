import type { ServerName } from '../servers/server.js';
import type { Stage } from './stage.js';

/** What one run measured, by name. */
export type Figures = Record<string, number>;

/** One run on a prepared server. */
export type Measure = () => Promise<Figures>;

export type Unit = '/s' | 'ms' | 's' | 'KB' | '%' | '×' | '';

/** A line of the report. */
export interface Row {
  label: string;
  figure: string;
  unit: Unit;
  /** Gives the row a panel in the chart. */
  chartTitle?: string;
}

export interface Workload {
  name: string;
  servers: readonly ServerName[];
  /** Too long to repeat and too large to hold open twice: it runs once, one server at a time. */
  once?: boolean;
  /** Its figures come from /proc. */
  readsUsage?: boolean;
  /** It is skipped unless this is on the PATH. */
  program?: string;
  rows: Row[];
  /** Starts a server, connects to it and warms it up. */
  prepare(stage: Stage): Promise<Measure>;
}

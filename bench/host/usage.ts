// What processes consume, read from Linux's /proc. Elsewhere every reading is zero.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { sum } from '../stats.js';

export const canReadUsage = existsSync('/proc/self/schedstat');

/** A process may exit between being listed and being read. */
function attempt<T>(read: () => T, fallback: T): T {
  try {
    return read();
  } catch {
    return fallback;
  }
}

function read(path: string): string {
  return attempt(() => readFileSync(path, 'utf8'), '');
}

function list(path: string): string[] {
  return attempt(() => readdirSync(path), []);
}

function status(pid: number, field: string): number {
  return Number(
    new RegExp(`^${field}:\\s+(\\d+)`, 'm').exec(read(`/proc/${pid}/status`))?.[1] ?? 0,
  );
}

/** nginx and Postgres do their work in children of the process that was started. */
export function withChildren(parents: number[]): number[] {
  const all = list('/proc').map(Number).filter(Number.isInteger);
  return [...parents, ...all.filter((pid) => parents.includes(status(pid, 'PPid')))];
}

export function cpuSeconds(pids: number[]): number {
  const threads = pids.flatMap((pid) => list(`/proc/${pid}/task`).map((id) => `${pid}/task/${id}`));
  return sum(threads.map((path) => parseInt(read(`/proc/${path}/schedstat`)) || 0)) / 1e9;
}

export function residentBytes(pids: number[]): number {
  return sum(pids.map((pid) => status(pid, 'VmRSS'))) * 1024;
}

export function peakResidentBytes(pids: number[]): number {
  return sum(pids.map((pid) => status(pid, 'VmHWM'))) * 1024;
}

/** The machine's ticks so far: those in which it had work, and those that its host gave to others. */
function machineTicks(): { wanted: number; stolen: number } {
  const fields = read('/proc/stat').split(/\s+/, 9).slice(1).map(Number);
  const [user = 0, nice = 0, system = 0, , , irq = 0, softIrq = 0, stolen = 0] = fields;
  return { wanted: user + nice + system + irq + softIrq + stolen, stolen };
}

/** Gives a function that tells the share of the time wanted since now that a virtual machine did not get. */
export function watchStolenShare(): () => number {
  const before = machineTicks();
  return () => {
    const { wanted, stolen } = machineTicks();
    return (stolen - before.stolen) / Math.max(1, wanted - before.wanted);
  };
}

// Notification frames without what a client can fill in by itself. docs/realtime.md has the rules.
import { omitted } from '#client/compact';
import type { FeedRow } from '#domain';
import type { Encoder } from '../../routing/run.js';
import { rowFrame } from '../common/frames.js';
import { textFrame } from './wire.js';

/** A notification as JSON: its sender, and the other members that it keeps. */
interface Parts {
  sender: string;
  others: string;
}

const OMITTED = Object.entries(omitted() as Record<string, unknown>).flatMap(([name, value]) =>
  value === undefined ? [] : { name, text: JSON.stringify(value) },
);

const known = new WeakMap<FeedRow, Parts>();

function partsOf(row: FeedRow): Parts {
  let parts = known.get(row);
  if (!parts) {
    const members = JSON.parse(row.payload) as Record<string, unknown>;
    const sender = JSON.stringify(members.sender ?? null);
    members.sender = undefined;
    for (const { name, text } of OMITTED)
      if (JSON.stringify(members[name]) === text) members[name] = undefined;
    parts = { sender, others: JSON.stringify(members) };
    known.set(row, parts);
  }
  return parts;
}

const frameOf = (row: FeedRow, payload: string): Buffer => textFrame(rowFrame({ ...row, payload }));

const withoutSender: Encoder = (row) => frameOf(row, partsOf(row).others);

export const compactFrame: Encoder = (row) => {
  if (row.kind !== 'notification') return textFrame(rowFrame(row));
  const { sender, others } = partsOf(row);
  return frameOf(row, `${others.slice(0, -1)},"sender":${sender}}`);
};

compactFrame.following = (before, row) => {
  if (before.kind !== 'notification' || row.kind !== 'notification') return undefined;
  return partsOf(before).sender === partsOf(row).sender ? withoutSender : undefined;
};

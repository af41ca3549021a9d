import type { Destination, DueRow, Notification } from '#domain';

/** The notification that a destination's row tells of: as it is now, or as an event left it. */
export function subjectOf({ notification, payload }: DueRow): Notification {
  const subject = payload === null ? notification : (JSON.parse(payload) as Notification);
  if (!subject) throw new Error('The row has no notification.');
  return subject;
}

export function receiverOf({ destination }: DueRow): Destination & { url: string } {
  if (!destination?.url) throw new Error('The row has no destination with a URL.');
  return { ...destination, url: destination.url };
}

/**
 * The key of the advisory lock that every transaction holds from before it draws a feed id until it
 * ends, so that ids are in commit order. It is "rowcast" in ASCII.
 */
const WRITE_LOCK_KEY = 0x726f7763617374n;

/** Waits for the write lock, and keeps it to the end of the transaction. */
export const TAKE_WRITE_LOCK = `pg_advisory_xact_lock(${WRITE_LOCK_KEY})`;

/** Held by the one application transaction that is sending a hint. It is only tried, never awaited. */
export const WAKE_LOCK_KEY = WRITE_LOCK_KEY + 1n;

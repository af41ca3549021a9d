/**
 * Lets publishes with idempotency keys be one statement. A key that was seen before fails it, and
 * feed/receipts.ts then sorts the repeats out. It is temporary, since only the hub sends keys.
 */
export const KEEP_RECEIPT = `
  CREATE TEMP TRIGGER rowcast_keep_receipt AFTER INSERT ON main.rowcast_feed
  WHEN NEW.request IS NOT NULL
  BEGIN
    SELECT RAISE(ABORT, 'The request may be a repeat.') FROM rowcast_receipts WHERE request = NEW.request;

    INSERT INTO rowcast_receipts (org, request, receipt, created_at)
    VALUES (NEW.org, NEW.request, NEW.id, strftime('%Y-%m-%dT%H:%M:%fZ', 'now'));
  END`;

import { RowcastInbox } from './inbox-element.js';

export { type InboxSettings, RowcastInbox } from './inbox-element.js';
export type { Labels } from './labels.js';

declare global {
  interface HTMLElementTagNameMap {
    'rowcast-inbox': RowcastInbox;
  }
}

// A page may load both the hub's copy and its own.
if (!customElements.get('rowcast-inbox')) customElements.define('rowcast-inbox', RowcastInbox);

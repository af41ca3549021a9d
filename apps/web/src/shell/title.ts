import { useEffect } from 'react';

/** Puts the count before whichever title Next gives the tab. */
export function useUnreadInTitle(unread: number): void {
  useEffect(() => {
    const count = unread === 0 ? '' : `(${unread > 99 ? '99+' : unread}) `;
    const update = (): void => {
      const plain = document.title.replace(/^\(\d+\+?\) /, '');
      if (plain && document.title !== count + plain) document.title = count + plain;
    };
    const observer = new MutationObserver(update);
    observer.observe(document.head, { subtree: true, childList: true, characterData: true });
    update();
    return () => observer.disconnect();
  }, [unread]);
}

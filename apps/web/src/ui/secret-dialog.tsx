import type { ReactNode } from 'react';
import { Button } from './button';
import { Dialog } from './dialog';

/** For what is shown only once, to be copied. */
export function SecretDialog({
  className = 'sm:max-w-lg',
  children,
  ...dialog
}: {
  title: string;
  description: string;
  className?: string;
  onClose: () => void;
  children: ReactNode;
}): ReactNode {
  return (
    <Dialog {...dialog} className={className}>
      <div className="grid grid-cols-1 gap-3">
        {children}
        <Button variant="primary" className="mt-1 justify-self-end" onClick={dialog.onClose}>
          Done
        </Button>
      </div>
    </Dialog>
  );
}

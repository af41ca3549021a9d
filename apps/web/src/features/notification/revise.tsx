import { Pencil, Trash2, Undo2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { Input as RouteInput, Notification } from 'rowcast-client';
import { ActionFields, LinkField, readActions } from '@/features/compose/link-fields';
import { hub } from '@/lib/hub';
import { PRIORITIES } from '@/lib/vocabulary';
import { Button } from '@/ui/button';
import { Input, Options, Select, Textarea } from '@/ui/controls';
import { FormDialog } from '@/ui/dialog';
import { Field } from '@/ui/form';
import { closeDetails } from './open';

type Edit = RouteInput<'PATCH', '/api/notifications/{id}'>['body'];

/** What a sender or an admin may still do to a notification. */
export function Revise({ notification }: { notification: Notification }): ReactNode {
  const { id, title, message, priority, url, actions } = notification;
  const [open, setOpen] = useState<'edit' | 'withdraw' | 'delete'>();
  const close = (): void => setOpen(undefined);
  const patch = (body: Edit): Promise<unknown> =>
    hub.request('PATCH', '/api/notifications/{id}', { path: { id }, body });
  const erase = async (): Promise<void> => {
    await hub.request('DELETE', '/api/notifications/{id}', { path: { id } });
    closeDetails();
  };
  return (
    <div className="flex gap-2 border-t pt-4">
      {notification.status !== 'withdrawn' && (
        <>
          <Button icon={Pencil} onClick={() => setOpen('edit')}>
            Edit
          </Button>
          <Button icon={Undo2} onClick={() => setOpen('withdraw')}>
            Withdraw
          </Button>
        </>
      )}
      <Button icon={Trash2} onClick={() => setOpen('delete')}>
        Delete
      </Button>
      {open === 'delete' && (
        <FormDialog
          title="Delete this notification?"
          description="It is erased from every inbox, the history and search. This cannot be undone."
          submit="Delete notification"
          danger
          onClose={close}
          onSubmit={erase}
        />
      )}
      {open === 'edit' && (
        <FormDialog
          title="Edit notification"
          description="Everyone who has it sees the change at once."
          submit="Save"
          onClose={close}
          onSubmit={(values) =>
            patch({
              title: values.text('title'),
              message: values.text('message'),
              priority: values.text('priority') as Edit['priority'],
              url: values.text('url'),
              actions: readActions(values),
            })
          }
        >
          <Field name="title" label="Title">
            <Input defaultValue={title} />
          </Field>
          <Field name="message" label="Message" optional>
            <Textarea defaultValue={message} />
          </Field>
          <Field name="priority" label="Priority">
            <Select defaultValue={priority}>
              <Options values={PRIORITIES} />
            </Select>
          </Field>
          <LinkField value={url} />
          <ActionFields value={actions} />
        </FormDialog>
      )}
      {open === 'withdraw' && (
        <FormDialog
          title="Withdraw this notification?"
          description="It stays in the history, marked as withdrawn, and can no longer be answered or edited."
          submit="Withdraw"
          danger
          onClose={close}
          onSubmit={() => patch({ status: 'withdrawn' })}
        />
      )}
    </div>
  );
}

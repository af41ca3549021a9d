import { type ReactNode, useId, useState } from 'react';
import { Select } from '@/ui/controls';
import { Code } from '@/ui/display';
import { SecretDialog } from '@/ui/secret-dialog';
import { SENDERS } from './senders';

export function SetupDialog({ url, onClose }: { url: string; onClose: () => void }): ReactNode {
  const id = useId();
  const [chosen, setChosen] = useState<string>();
  const sender = SENDERS.find(({ name }) => name === chosen) ?? SENDERS[0];
  return (
    <SecretDialog
      title="Copy your hook's URL now"
      description="Whoever has it can publish. The hub keeps only its hash, so it cannot be shown again."
      className="sm:max-w-xl"
      onClose={onClose}
    >
      <Code label="URL" text={url} />
      <div className="mt-1 flex items-center justify-between gap-3">
        <label htmlFor={id} className="font-medium">
          Configuration for
        </label>
        <Select
          id={id}
          className="w-44"
          value={sender.name}
          onChange={({ target }) => setChosen(target.value)}
        >
          {SENDERS.map(({ name }) => (
            <option key={name}>{name}</option>
          ))}
        </Select>
      </div>
      <p className="text-muted">{sender.where}</p>
      <Code label="configuration" text={sender.configuration(url)} />
    </SecretDialog>
  );
}

import type { ReactNode } from 'react';
import type { Role } from 'rowcast-client';
import { capitalize } from '@/lib/format';
import { Select } from '@/ui/controls';
import { Badge, type Tone } from '@/ui/display';
import { Field } from '@/ui/form';

const ROLES: Record<Role, [may: string, tone: Tone]> = {
  guest: ['reads only what is sent to them, and their channels', 'neutral'],
  viewer: ['reads and keeps an inbox', 'neutral'],
  member: ['also publishes', 'info'],
  admin: ['also manages the org', 'accent'],
};

export function RoleBadge({ role }: { role: Role }): ReactNode {
  return <Badge tone={ROLES[role][1]}>{capitalize(role)}</Badge>;
}

export function RoleField({ initial = 'member' }: { initial?: Role }): ReactNode {
  return (
    <Field name="role" label="Role">
      <Select defaultValue={initial}>
        {Object.entries(ROLES).map(([role, [may]]) => (
          <option key={role} value={role}>
            {capitalize(role)}: {may}
          </option>
        ))}
      </Select>
    </Field>
  );
}

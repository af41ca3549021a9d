export const AUDIT_ACTIONS = [
  'auth.login',
  'auth.login_failed',
  'auth.logout',
  'auth.token_minted',
  'org.created',
  'org.deleted',
  'org.away_updated',
  'user.created',
  'user.updated',
  'user.deleted',
  'key.created',
  'key.deleted',
  'hook.created',
  'hook.deleted',
  'notification.updated',
  'destination.created',
  'destination.updated',
  'destination.disabled',
  'destination.deleted',
  'channel.created',
  'channel.updated',
  'channel.deleted',
  'member.added',
  'member.removed',
  'notification.deleted',
] as const;
export type AuditAction = (typeof AUDIT_ACTIONS)[number];

export interface AuditEvent {
  action: AuditAction;
  /** The id or name of what was acted on. */
  target: string;
  details?: Record<string, unknown>;
}

export interface AuditEntry extends Required<AuditEvent> {
  id: number;
  actorId: string | null;
  actorName: string;
  address: string | null;
  createdAt: string;
}

import 'reflect-metadata';
import { Column, Entity, PrimaryColumn, PrimaryGeneratedColumn } from 'typeorm';
import type { AuditAction, KnownClaims, Priority, Role, Visibility } from '#domain';

@Entity('rowcast_settings')
export class SettingEntity {
  @PrimaryColumn('text') name!: string;
  @Column('text') value!: string;
}

@Entity('rowcast_orgs')
export class OrgEntity {
  @PrimaryColumn('text') slug!: string;
  @Column('text') name!: string;
  @Column('text', { name: 'created_at' }) createdAt!: string;
}

@Entity('rowcast_users')
export class UserEntity {
  @PrimaryColumn('text') id!: string;
  @Column('text') org!: string;
  @Column('text', { nullable: true }) email!: string | null;
  @Column('text') username!: string;
  @Column('text', { name: 'external_id', nullable: true }) externalId!: string | null;
  @Column('text', { nullable: true }) identity!: string | null;
  @Column('simple-json', { nullable: true }) claims!: KnownClaims | null;
  @Column('text') role!: Role;
  @Column('text', { name: 'password_hash', nullable: true }) passwordHash!: string | null;
  @Column('integer', { name: 'token_version' }) tokenVersion!: number;
  @Column('text', { name: 'created_at' }) createdAt!: string;
}

@Entity('rowcast_revoked_identities')
export class RevokedIdentityEntity {
  @PrimaryColumn('text') org!: string;
  @PrimaryColumn('text') identity!: string;
  @Column('text', { name: 'revoked_at' }) revokedAt!: string;
}

@Entity('rowcast_ended_sessions')
export class EndedSessionEntity {
  @PrimaryColumn('text') org!: string;
  @PrimaryColumn('text') id!: string;
  @Column('text', { name: 'expires_at' }) expiresAt!: string;
}

@Entity('rowcast_keys')
export class KeyEntity {
  @PrimaryColumn('text') id!: string;
  @Column('text') org!: string;
  @Column('text') name!: string;
  @Column('text') role!: Role;
  @Column('text') prefix!: string;
  @Column('text') hash!: string;
  @Column('text', { name: 'created_at' }) createdAt!: string;
}

@Entity('rowcast_audit')
export class AuditEntity {
  @PrimaryGeneratedColumn() id!: number;
  @Column('text') org!: string;
  @Column('text') action!: AuditAction;
  @Column('text') target!: string;
  @Column('simple-json') details!: object;
  @Column('text', { name: 'actor_id', nullable: true }) actorId!: string | null;
  @Column('text', { name: 'actor_name' }) actorName!: string;
  @Column('text', { nullable: true }) address!: string | null;
  @Column('text', { name: 'created_at' }) createdAt!: string;
}

@Entity('rowcast_channels')
export class ChannelEntity {
  @PrimaryColumn('text') org!: string;
  @PrimaryColumn('text') name!: string;
  @Column('text') description!: string;
  @Column('text') visibility!: Visibility;
  @Column('integer', { name: 'notification_count' }) notificationCount!: number;
  @Column('text', { name: 'created_at' }) createdAt!: string;
}

@Entity('rowcast_members')
export class MemberEntity {
  @PrimaryColumn('text') org!: string;
  @PrimaryColumn('text') channel!: string;
  @PrimaryColumn('text', { name: 'account_id' }) accountId!: string;
}

@Entity('rowcast_preferences')
export class PreferenceEntity {
  @PrimaryColumn('text') org!: string;
  @PrimaryColumn('text', { name: 'account_id' }) accountId!: string;
  @PrimaryColumn('text') channel!: string;
  @Column('integer') muted!: number;
  @Column('text', { name: 'min_priority' }) minPriority!: Priority;
  @Column('integer') threshold!: number;
}

export const ENTITIES = [
  SettingEntity,
  OrgEntity,
  UserEntity,
  RevokedIdentityEntity,
  EndedSessionEntity,
  KeyEntity,
  AuditEntity,
  ChannelEntity,
  MemberEntity,
  PreferenceEntity,
];

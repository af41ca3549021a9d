import sql from 'sql-template-tag';
import { MoreThan } from 'typeorm';
import {
  type Actor,
  type Asker,
  conflict,
  DEFAULT_ORG,
  type Installation,
  type NewUser,
  type Org,
  type OrgStore,
  type Page,
  type Paging,
  type User,
} from '#domain';
import type { Database } from '../database.js';
import { OrgEntity, SettingEntity } from '../entities.js';
import { isBeingErased } from '../erasure/erasure.js';
import { toPage } from '../lists.js';
import { audit } from './audit-store.js';
import { insertKey } from './key-store.js';
import { insertUser } from './user-store.js';

const SECRET = { name: 'token_secret' };
const INSTALLER: Actor = { org: DEFAULT_ORG, id: null, name: 'first start', address: null };

const orgOf = ({ slug, name, createdAt }: OrgEntity): Org => ({ id: slug, slug, name, createdAt });

export class SqlOrgStore implements OrgStore {
  constructor(private readonly database: Database) {}

  async list(): Promise<Org[]> {
    const rows = await this.database.read(({ manager }) =>
      manager.find(OrgEntity, { order: { slug: 'ASC' } }),
    );
    return rows.map(orgOf);
  }

  async page(asker: Asker, paging: Paging): Promise<Page<Org>> {
    const rows = await this.database.readFor(asker, ({ manager }) =>
      manager.find(OrgEntity, {
        where: { slug: MoreThan(paging.before ?? '') },
        order: { slug: 'ASC' },
        skip: paging.offset,
        take: paging.limit + 1,
      }),
    );
    return toPage(rows.map(orgOf), paging, ({ slug }) => slug);
  }

  create(
    actor: Actor,
    { slug, name }: Pick<Org, 'slug' | 'name'>,
    admin: NewUser,
  ): Promise<Org & { admin: User }> {
    return this.database.write(actor.org, async (tx) => {
      if (await tx.manager.existsBy(OrgEntity, { slug })) {
        throw conflict(`The org "${slug}" already exists.`);
      }
      if ((await tx.query(sql`SELECT 1 WHERE ${isBeingErased(slug, 'org', slug)}`)).length > 0) {
        throw conflict(`The org "${slug}" is still being deleted. Try again shortly.`);
      }
      const row = { slug, name, createdAt: new Date().toISOString() };
      await tx.manager.insert(OrgEntity, row);
      await audit(tx, actor, { action: 'org.created', target: slug });
      // The new org's own log names no account of the operator's org.
      const operator = { org: slug, id: null, name: 'operator', address: null };
      return { ...orgOf(row), admin: (await insertUser(tx, operator, admin)).user };
    });
  }

  async secret(): Promise<string | null> {
    const row = await this.database.read(({ manager }) => manager.findOneBy(SettingEntity, SECRET));
    return row?.value ?? null;
  }

  install({ secret, admin, key }: Installation): Promise<boolean> {
    return this.database.write(DEFAULT_ORG, async (tx) => {
      if (await tx.manager.existsBy(SettingEntity, SECRET)) return false;
      await tx.manager.insert(SettingEntity, { ...SECRET, value: secret });
      await insertUser(tx, INSTALLER, admin);
      if (key) await insertKey(tx, INSTALLER, key);
      return true;
    });
  }
}

import { expect, onTestFinished, test } from 'vitest';
import { Storage } from '#persistence';
import { createDatabase } from '#testing/database';
import { ORG_TABLES } from '../src/erasure/org.js';

const WITH_THEIR_OWN_STAGE =
  /^rowcast_(keys|hooks|users|watches|receipts|feed|erasures|search|search_words|notifications|tags|item_states|deliveries|open_keys)$/;

test("every table that holds an org's rows is emptied when the org is deleted", async () => {
  const database = await createDatabase();
  onTestFinished(() => database.remove());
  await (await Storage.open(database.options)).close();
  const tables = await database.connect().query(`
    SELECT t.name FROM sqlite_schema t, pragma_table_info(t.name) c
    WHERE t.type = 'table' AND c.name = 'org' ORDER BY 1`);
  const others = tables.map(({ name }) => name).filter((name) => !WITH_THEIR_OWN_STAGE.test(name));
  expect(Object.keys(ORG_TABLES).sort()).toEqual(others);
});

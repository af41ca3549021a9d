import { afterAll, beforeEach, describe, expect, test } from 'vitest';
import { EnvReader } from '../../src/platform/settings/env-reader.js';
import { readOidcSettings } from '../../src/platform/settings/oidc-settings.js';
import { Api } from '#testing/api';
import { ADMIN, useHub } from '#testing/hub';
import { Socket } from '#testing/listeners';
import { Entra, person, signingKey } from './support/entra.js';
import { statusOf } from './support/listening.js';

const entra = await Entra.start();
afterAll(() => entra.stop());
entra.outage = 'resets';

const COOLDOWN_MS = 200;
const hub = useHub({ env: { ...entra.env, OIDC_KEYS_COOLDOWN: `${COOLDOWN_MS}ms` } });

/** Each call makes a new token, so that no response comes from the cache of sessions. */
const statusWith = async (key = entra.keys.at(-1)!, replica: { url: string } = hub) =>
  statusOf(new Api(replica.url, await entra.v2(someone, key)));
const someone = person();

test('a hub that starts while the provider is down serves passwords, and then recovers', async () => {
  const token = await entra.v2(someone);
  const { status, headers } = await new Api(hub.url, token).get('/api/auth/me');
  expect([status, headers.get('retry-after')]).toEqual([503, '1']);
  const socket = await Socket.open(`${hub.url}/ws`, { authorization: `Bearer ${token}` });
  expect((await socket.closed).code).toBe(1012);
  expect((await hub.anonymous.post('/api/auth/login', ADMIN)).status).toBe(200);
  const config = async () => (await hub.anonymous.get('/api/auth/config')).data.oidc;
  expect(await config()).toMatchObject({ issuer: entra.v2Issuer, tokenEndpoint: null });
  await hub.replicas[0].prints(/The identity provider could not be read/);

  entra.outage = null;
  await expect.poll(() => statusWith()).toBe(200);
  expect((await config()).tokenEndpoint).toContain('/oauth2/v2.0/token');
  expect(hub.replicas[0].output).not.toContain(token.slice(-16));
});

describe('once it has keys', () => {
  beforeEach(async () => {
    entra.outage = null;
    await expect.poll(() => statusWith()).toBe(200);
  });

  test('known keys cause no fetch, and a new one is picked up', async () => {
    const [old] = entra.keys;
    const before = entra.keyFetches;
    for (let count = 0; count < 5; count++) expect(await statusWith()).toBe(200);
    expect(entra.keyFetches).toBe(before);

    entra.keys = [signingKey()];
    await expect.poll(() => statusWith()).toBe(200);
    expect(entra.keyFetches).toBe(before + 1);
    expect(await statusWith(old)).toBe(401);
  });

  test('tokens with unknown key ids cause at most one fetch in each cooldown', async () => {
    const [before, start] = [entra.keyFetches, performance.now()];
    for (let count = 0; count < 30; count++)
      expect(await statusWith({ ...entra.keys[0], kid: `unknown-${count}` })).toBe(401);
    const cooldowns = Math.ceil((performance.now() - start) / COOLDOWN_MS);
    expect(entra.keyFetches - before).toBeLessThanOrEqual(cooldowns);
  });

  test.for(['errors', 'resets', 'html', 'no keys'] as const)(
    'the last good keys work through an outage with %s',
    async (outage) => {
      entra.outage = outage;
      const before = entra.requests.length;
      await expect
        .poll(async () => {
          expect(await statusWith({ ...entra.keys[0], kid: 'unknown' })).toBe(401);
          return entra.requests.length;
        })
        .toBeGreaterThan(before);
      expect(await statusWith()).toBe(200);
    },
  );

  test('a withdrawn key is dropped unprompted, and a wrong issuer is explained', async () => {
    const [withdrawn] = entra.keys;
    entra.keys.push(signingKey());
    const replica = await hub.serve({
      OIDC_KEYS_REFRESH: '200ms',
      OIDC_ISSUER: `${entra.v2Issuer}/.well-known/openid-configuration,${entra.origin}/common/v2.0`,
    });
    expect(await statusWith(withdrawn, replica)).toBe(200);

    entra.keys.shift();
    await expect.poll(() => statusWith(withdrawn, replica)).toBe(401);
    await replica.prints(/stands for every tenant/);
  });
});

test.for([
  [{ OIDC_AUDIENCE: '' }, /^OIDC_AUDIENCE must be set/],
  [{ OIDC_ISSUER: '' }, /^OIDC_ISSUER must be set/],
  [{ OIDC_ISSUER: 'http://id.example.com' }, /^OIDC_ISSUER must be .*https/],
  [{ OIDC_ISSUER: 'id.example.com' }, /^OIDC_ISSUER must be .*https/],
  [{ OIDC_ISSUER: 'https://id.example.com/<tenant>/v2.0' }, /^OIDC_ISSUER must be/],
  [{ OIDC_ROLES: 'Leads=owner' }, /^OIDC_ROLES must be .*viewer, member, admin/],
  [{ OIDC_ORG: 'two words' }, /^OIDC_ORG must be/],
] as const)('the settings %o are refused', ([env, message]) => {
  expect(() => readOidcSettings(new EnvReader({ ...entra.env, ...env }))).toThrow(message);
});

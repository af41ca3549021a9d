const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

const SERVER = '^apps/server/src/';

/** Each may import those after it, and none before it. */
const layered = (name, parent, folders) =>
  folders
    .slice(1)
    .map((folder, index) =>
      forbid(
        name,
        { path: `${SERVER}${parent}(${folder})` },
        { path: `${SERVER}${parent}(${folders.slice(0, index + 1).join('|')})` },
      ),
    );

module.exports = {
  forbidden: [
    forbid('no-cycles', {}, { circular: true }),
    forbid('domain-imports-nothing', { path: '^libs/domain/src' }, { pathNot: '^libs/domain/src' }),
    forbid(
      'persistence-points-inward',
      { path: '^libs/persistence/src' },
      { path: ['^apps/', '^libs/client/', 'node_modules/@nestjs/'] },
    ),
    forbid(
      'nest-module-needs-no-hub',
      { path: '^libs/nest/src' },
      { path: ['^apps/', 'node_modules/(fastify|ws|@nestjs/(platform-|swagger|websockets))'] },
    ),
    forbid(
      'drivers-stay-in-persistence',
      { path: '^apps/[^/]+/src' },
      { path: 'node_modules/(typeorm|sqlite3|pg)/', dependencyTypesNot: ['type-only'] },
    ),
    forbid(
      'sqlite3-stays-in-one-file',
      { path: '/src/', pathNot: 'sqlite/connection\\.ts$' },
      { path: 'node_modules/sqlite3/' },
    ),
    forbid(
      'client-stands-alone',
      { path: '^libs/client/src' },
      { path: ['^apps/', '^libs/(domain|persistence)/'] },
    ),
    forbid(
      'web-knows-only-the-client',
      { path: '^apps/web/src' },
      { path: ['^apps/server/', '^libs/(domain|persistence)/'] },
    ),
    forbid('source-needs-no-test-harness', { path: '/src/' }, { path: '^libs/testing/' }),

    ...layered('wings-point-one-way', '', [
      'main',
      'cli/',
      'app.module',
      'transports/',
      'features/',
      'routing/',
      'platform/',
    ]),
    ...layered('features-point-one-way', 'features/', [
      'console/',
      'watches/',
      'later/',
      'outbox/',
      'ops/',
      'hooks/',
      'inbox/',
      'channels/',
      'notifications/',
      'accounts/',
    ]),
    ...layered('accounts-point-one-way', 'features/accounts/', [
      'admin/|sign-in/',
      'credentials/',
      'users/',
    ]),
    ...layered('platform-points-one-way', 'platform/', [
      'http/',
      'access/',
      'logging/',
      'settings/',
      'input/',
    ]),
    forbid(
      'transports-share-only-the-plumbing',
      { path: `${SERVER}transports/([^/]+)/` },
      { path: `${SERVER}transports/`, pathNot: `${SERVER}transports/($1|common|websocket)/` },
    ),
    forbid(
      'common-knows-no-transport',
      { path: `${SERVER}transports/common/` },
      { path: `${SERVER}transports/websocket/` },
    ),
    forbid(
      'only-modules-ask-for-stores',
      { path: SERVER, pathNot: '\\.module\\.ts$' },
      { path: `${SERVER}platform/stores` },
    ),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    exclude: { path: '^(apps|libs)/[^/]+/(test|dist|out|\\.next)/' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['rowcast-source', 'import', 'require', 'node', 'default'],
    },
  },
};

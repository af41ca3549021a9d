// The hub puts the path of PUBLIC_URL in its place as it serves each file, so one export fits all.
const basePath = '/__base_path__';

/** @type {import('next').NextConfig} */
export default {
  output: 'export',
  basePath,
  env: { BASE_PATH: basePath },
  // Keeps the slash of the home page's address, without which a proxy may not pass it on.
  skipTrailingSlashRedirect: true,
  // `npm run check:types` does this, and a first `npm start` should not wait for it.
  typescript: { ignoreBuildErrors: true },
  // The console runs on the compiled client, as any other application would.
  turbopack: {
    resolveAlias: {
      'rowcast-client': '../../libs/client/dist/index.js',
      'rowcast-client/react': '../../libs/client/dist/react/index.js',
    },
  },
};

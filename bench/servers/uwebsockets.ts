import { packageVersion, versionIn } from '../host/installed.js';
import { deployPeer, launchApp } from './peer.js';
import type { Server } from './server.js';

/** It is over 100 MB, so it is no dependency. */
const PACKAGE = '@trufflesuite/uws-js-unofficial';

export const uWebSockets: Server = {
  async describe() {
    const version = await packageVersion(`node_modules/${PACKAGE}`).catch(() => {
      throw new Error(`it is not installed (npm install --no-save ${PACKAGE})`);
    });
    return `uWebSockets.js ${versionIn(version)}`;
  },

  start: ({ sandbox }) =>
    deployPeer(1, (port) => launchApp(sandbox, 'uwebsockets-app', port, PACKAGE), {
      path: '/subscribe',
    }),
};

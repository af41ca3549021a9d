/**
 * Paths whose last slash counts. Swagger UI links to its files relatively, and without it
 * /api/notifications/socket.io would be the notification with that id.
 */
const FOLDER = /^\/(api\/docs\/|api\/[^/]+\/socket\.io\/)?$/;

const UNTIDY = /\/[/?]|\/$/;

/** Drops the doubled and trailing slashes that come of joining a base address and a path. */
export function tidyUrl(url = '/'): string {
  if (!UNTIDY.test(url)) return url;
  return url.replace(/^\/[^?]*/, (given) => {
    const path = given.replace(/\/+/g, '/');
    return FOLDER.test(path) ? path : path.replace(/\/$/, '');
  });
}

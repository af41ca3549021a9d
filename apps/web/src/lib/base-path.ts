/**
 * The address of one of the hub's paths, which may be served under a prefix. Next's links and router
 * add that themselves. The prefix is a placeholder until it is served, so it can only be joined.
 */
export const onHub = (path: string): string => `${process.env.BASE_PATH ?? ''}${path}`;

/** With no slash at its end. Undefined while the pages are built. */
export const HUB_URL = typeof location === 'undefined' ? undefined : location.origin + onHub('');

import type { FastifyInstance } from 'fastify';

const WITH_PORT = /^(?:\[(.+)\](?::\d+)?|([\d.]+):\d+)$/;

/**
 * Some proxies, such as Azure's, forward each address with its port. A client would then have a new
 * address for every connection, and no hop would match TRUST_PROXY.
 */
export function dropForwardedPorts(fastify: FastifyInstance): void {
  fastify.addHook('onRequest', ({ raw: { headers } }, _reply, done) => {
    const hops = headers['x-forwarded-for'];
    if (typeof hops === 'string' && hops.includes(':')) {
      headers['x-forwarded-for'] = hops
        .split(',')
        .map((hop) => hop.trim().replace(WITH_PORT, '$1$2'))
        .join();
    }
    done();
  });
}

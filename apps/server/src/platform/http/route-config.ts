import { RouteConfig } from '@nestjs/platform-fastify';

const { KEY } = RouteConfig({});

/** What Fastify will be given as the `config` of this controller method's route. */
export const routeConfigOf = (handler: object): object =>
  (Reflect.getOwnMetadata(KEY, handler) as object | undefined) ?? {};

export function extendRouteConfig(handler: object, config: object): void {
  Reflect.defineMetadata(KEY, { ...routeConfigOf(handler), ...config }, handler);
}

/** As Nest's RouteConfig, of which a route can have only one. */
export const AddRouteConfig =
  (config: object): MethodDecorator =>
  (_target, _name, { value }) =>
    extendRouteConfig(value as object, config);

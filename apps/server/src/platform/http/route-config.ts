import { RouteConfig } from '@nestjs/platform-fastify';

const { KEY } = RouteConfig({});

/** As Nest's RouteConfig, of which a route can have only one. */
export const AddRouteConfig =
  (config: object): MethodDecorator =>
  (_target, _name, { value }) => {
    const handler = value as object;
    const earlier = Reflect.getOwnMetadata(KEY, handler) as object | undefined;
    Reflect.defineMetadata(KEY, { ...earlier, ...config }, handler);
  };

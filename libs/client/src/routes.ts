import type { paths } from './openapi.js';

export type Method = 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';

/** The routes of the OpenAPI document that take the method. */
export type Route<M extends Method> = {
  [R in keyof paths]: paths[R][Lowercase<M>] extends undefined ? never : R;
}[keyof paths];

type Operation<M extends Method, R extends keyof paths> = paths[R][Lowercase<M>];

type PathOf<O> = O extends { parameters: { path: infer P } } ? { path: P } : unknown;
type QueryOf<O> = O extends { parameters: { query?: infer Q } } ? { query?: Q } : unknown;
type BodyOf<O> = O extends { requestBody: { content: { 'application/json': infer B } } }
  ? { body: B }
  : unknown;

export interface CallOptions {
  headers?: Record<string, string>;
  signal?: AbortSignal;
}

export type Input<M extends Method, R extends keyof paths> = CallOptions &
  PathOf<Operation<M, R>> &
  QueryOf<Operation<M, R>> &
  BodyOf<Operation<M, R>>;

/** The input may be left out when nothing in it is required. */
export type InputArgument<M extends Method, R extends keyof paths> =
  CallOptions extends Input<M, R> ? [input?: Input<M, R>] : [input: Input<M, R>];

type JsonOf<A> = A extends { content: { 'application/json': infer J } } ? J : never;

/** The envelope of the route's successful response. */
export type RouteResponse<M extends Method, R extends keyof paths> =
  Operation<M, R> extends { responses: infer A } ? JsonOf<A[keyof A & (200 | 201)]> : never;

/** @deprecated The earlier name of `RouteResponse`. */
export type Answer<M extends Method, R extends keyof paths> = RouteResponse<M, R>;

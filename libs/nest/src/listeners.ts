import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { MetadataScanner } from '@nestjs/core';
import { Application } from './application.js';
import { RowcastConnection } from './connection.js';
import { subscriptionsOf } from './listen.decorator.js';
import { type Handler, Listener } from './listener.js';
import type { RowcastMessage } from './message.js';
import { refuseSecondSqlite } from './second-sqlite.js';

type Methods = Record<string, (message: RowcastMessage) => unknown>;

/** Two handlers with one bookmark would each move it past what the other has not handled. */
function requireOwnNames(handlers: Handler[]): void {
  for (const handler of handlers) {
    const { name, channel, label } = handler;
    const first = handlers.find((it) => it.name === name && it.channel === channel);
    if (name !== undefined && first && first !== handler) {
      throw new Error(
        `Rowcast: ${first.label} and ${label} both listen to "${channel}" by the name "${name}".`,
      );
    }
  }
}

function handlersOf(instance: object): Handler[] {
  const methods = new MetadataScanner().getAllMethodNames(Reflect.getPrototypeOf(instance));
  return methods.flatMap((method) =>
    subscriptionsOf(instance, method).map((subscription) => ({
      ...subscription,
      label: `${instance.constructor.name}.${method}`,
      call: (message: RowcastMessage) => (instance as Methods)[method]?.(message),
    })),
  );
}

/** Runs the application's `@Listen` methods from its start to its shutdown. */
@Injectable()
export class Listeners implements OnApplicationBootstrap, OnModuleDestroy {
  private running: Listener[] = [];

  constructor(
    private readonly connection: RowcastConnection,
    private readonly application: Application,
  ) {}

  async onApplicationBootstrap(): Promise<void> {
    try {
      const instances = this.instances();
      for (const instance of instances) refuseSecondSqlite(instance, this.connection.options);
      const handlers = instances.flatMap(handlersOf);
      requireOwnNames(handlers);
      this.running = handlers.map((handler) => new Listener(this.connection, handler));
      for (const listener of this.running) await listener.start();
    } catch (error) {
      // The caller is given no application to close.
      await this.onModuleDestroy();
      await this.connection.onApplicationShutdown();
      throw error;
    }
  }

  async onModuleDestroy(): Promise<void> {
    await Promise.all(this.running.map((listener) => listener.stop()));
  }

  /** Each once, although an alias provides it again. */
  private instances(): object[] {
    const instances = new Set<object>();
    for (const { instance, isSingleton } of this.application.components()) {
      if (typeof instance !== 'object' || instance === null) continue;
      if (isSingleton) {
        instances.add(instance);
        continue;
      }
      const [handler] = handlersOf(instance);
      if (handler) {
        throw new Error(`Rowcast: ${handler.label} cannot listen, as its class is no singleton.`);
      }
    }
    return [...instances];
  }
}

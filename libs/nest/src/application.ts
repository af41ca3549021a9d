import { Injectable, Optional, type Type } from '@nestjs/common';
import { DiscoveryService, ModulesContainer } from '@nestjs/core';

interface Component {
  instance: unknown;
  isSingleton: boolean;
}

/** The Nest application that has imported the module. */
@Injectable()
export class Application {
  private readonly modules: ModulesContainer;

  /** Nest provides its container under its own class, which another copy of Nest does not share. */
  constructor(@Optional() modules?: ModulesContainer) {
    if (!modules) {
      throw new Error(
        'Rowcast: there are two copies of Nest, and this module has loaded another than the ' +
          'application ("npm ls @nestjs/core" shows them). Import the module from the package ' +
          "rowcast-nest, which uses the application's Nest 11 or 12, or install a single copy.",
      );
    }
    this.modules = modules;
  }

  /** Its providers and controllers. */
  components(): Component[] {
    const discovery = new DiscoveryService(this.modules);
    return [...discovery.getProviders(), ...discovery.getControllers()].map((wrapper) => ({
      instance: wrapper.instance as unknown,
      isSingleton: wrapper.isDependencyTreeStatic() && !wrapper.isTransient,
    }));
  }

  /** Nest destroys modules by their distance from the root, the nearest first, and has no earlier hook. */
  destroyFirst(type: Type): void {
    for (const module of this.modules.values()) if (module.metatype === type) module.distance = -1;
  }
}

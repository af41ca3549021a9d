import { type DynamicModule, Module, type Type } from '@nestjs/common';
import type { Settings } from '../platform/settings/settings.js';
import { GotifyModule } from './gotify/gotify.module.js';
import { JoystickModule } from './joystick/joystick.module.js';
import { KlaxonModule } from './klaxon/klaxon.module.js';
import { NtfyModule } from './ntfy/ntfy.module.js';
import { SocketIoModule } from './socket-io/socket-io.module.js';
import { StompModule } from './stomp/stomp.module.js';

const DIALECTS = new Map<string, Type>([
  ['klaxon', KlaxonModule],
  ['joystick', JoystickModule],
  ['socketio', SocketIoModule],
  ['stomp', StompModule],
  ['ntfy', NtfyModule],
  ['gotify', GotifyModule],
]);

function modulesNamed(written: string): Type[] | undefined {
  const name = written.toLowerCase().replace(/[._-]/g, '');
  if (name === 'all') return [...DIALECTS.values()];
  if (name === 'none' || name === 'off') return [];
  const dialect = DIALECTS.get(name);
  return dialect && [dialect];
}

/** Enables the dialects that COMPAT lists. */
@Module({})
export class CompatModule {
  static with({ env }: Settings): DynamicModule {
    const allowed = `${[...DIALECTS.keys()].join(', ')}; or "all" or "none"`;
    const enabled = env.list('COMPAT', [[...DIALECTS.values()]], allowed, modulesNamed);
    return { module: CompatModule, imports: enabled.flat() };
  }
}

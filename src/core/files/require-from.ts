// For server entries only: this file needs Node's modules.
import type * as NodeModule from 'node:module';
import { builtinModule } from '../host/runtime.js';

/** Node's own `require`, as seen from a file. webpack would replace an imported `createRequire`. */
export function requireFrom(file: string): NodeJS.Require {
  return builtinModule<typeof NodeModule>('node:module')!.createRequire(file);
}

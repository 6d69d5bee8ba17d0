// The host's modules, without an import and without a permission prompt.
import type * as Fs from 'node:fs';
import type * as Os from 'node:os';
import { SundryError } from '../../core/errors/sundry-error.js';
import { builtinModule, isPermitted } from '../../core/host/runtime.js';

/** A file's text, or undefined where there is no such file. */
export type ReadFile = (path: string) => string | undefined;

export function demand(permission: Parameters<typeof isPermitted>[0]): void {
  if (isPermitted(permission)) return;
  throw new SundryError('ERR_PERMISSION_DENIED', `It needs --allow-${permission.name}`, {
    status: 'PERMISSION_DENIED',
  });
}

/** `node:os`, for the calls that Deno's `sys` permission of this kind allows. */
export function osModule(kind: string): typeof Os {
  demand({ name: 'sys', kind });
  return builtinModule<typeof Os>('node:os')!;
}

/** `node:fs`, for reading this path. */
export function fsModule(path: string): typeof Fs {
  demand({ name: 'read', path });
  return builtinModule<typeof Fs>('node:fs')!;
}

export const readFile: ReadFile = (path) => {
  try {
    return fsModule(path).readFileSync(path, 'utf8');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
  }
};

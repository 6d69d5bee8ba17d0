import { inspect } from 'node:util';
import { createDb } from '../../db/create-db.js';
import type { Db } from '../../db/types.js';
import { encodeValue } from '../../workflow/values.js';
import { usageError } from '../command.js';

export const DB_FLAGS = { db: { type: 'string' }, schema: { type: 'string' } } as const;

export const say = (message: string): void => console.error(`sundrykit workflow: ${message}`);

export function required(flag: string, value: string | undefined): string {
  if (value) return value;
  throw usageError(`--${flag} is needed`);
}

/** JSON where that is exact, and otherwise the value as Node shows it. */
export function format(value: unknown): string | undefined {
  const text = encodeValue('The value', value, { length: Infinity });
  return text?.startsWith('sundrykit:') ? inspect(value, { depth: null }) : text;
}

/** The database of `--db`. */
export function openDb(url: string): Db {
  return createDb(required('db', url) === 'env' ? {} : { url });
}

import type { EngineSettings } from '../engine-settings.js';
import { ANY_NAME, toTypeName } from '../names.js';
import type { Database } from './database.js';

/** What the parts of one PostgreSQL engine share. */
export interface Context extends EngineSettings {
  readonly database: Database;
  readonly taskList: string;
  readonly lease: number;
  readonly pollInterval: number;
  /** Passes on news within this process, as a notification does between processes. */
  hear(what: string): void;
  /** Reports an error of a loop, and gives the wait until its next turn. */
  onLoopError(error: unknown): number;
  /** Repeats a fenced write through an outage, since what it records has been done. */
  persist<T>(write: () => Promise<T>): Promise<T>;
}

/** The keys of an object of functions, as the schema's `keys_for` has them. */
export function keysOf(functions: object = {}): string[] {
  return Object.keys(functions).map((key) => {
    const { name, version } = toTypeName('createPostgresEngine', key);
    return key === ANY_NAME ? key : `${name}@${version}`;
  });
}

/** A count for SQL, which has no whole number for Infinity. */
export const finite = (count: number): number => Math.min(count, 2_000_000_000);

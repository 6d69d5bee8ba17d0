import { readEnv } from '../host/runtime.js';
import type { LogLevel } from './types.js';

export type Threshold = LogLevel | 'silent';

/** pino's numbers. */
export const LEVELS: Readonly<Record<Threshold, number>> = {
  trace: 10,
  debug: 20,
  info: 30,
  warn: 40,
  error: 50,
  fatal: 60,
  silent: Infinity,
};

/** The level that a variable names, in any letter case. A misspelt one means `info`. */
export function levelFromEnv(variable = 'SUNDRYKIT_LOG_LEVEL'): Threshold | undefined {
  const name = readEnv(variable)?.trim().toLowerCase();
  if (!name) return undefined;
  // Whoever sets the variable wants lines, and a log call is no place to throw.
  return Object.hasOwn(LEVELS, name) ? (name as Threshold) : 'info';
}

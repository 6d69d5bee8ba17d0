import { toJsonValue } from '../errors/json.js';
import { sharedState } from '../host/runtime.js';
import { isError } from '../values/kind.js';
import { logContext } from './context.js';
import { hostFields } from './json-logger.js';
import { levelFromEnv, LEVELS } from './levels.js';
import { standardSink } from './sink.js';
import type { LoggerLike } from './types.js';

/** How a part of the SDK logs an error. */
export type ErrorLog = (
  level: 'warn' | 'error',
  message: string,
  fields?: { err: unknown },
) => void;

function errorFields(error: unknown, depth = 0): unknown {
  if (!isError(error) || depth > 8) return error;
  const { name: type, message, stack, cause } = error;
  return { type, ...error, name: undefined, message, stack, cause: errorFields(cause, depth + 1) };
}

/**
 * `moduleLog` for a part that logs nothing but errors and has a size to keep. It writes the lines
 * of `SUNDRYKIT_LOG_LEVEL` by itself, which leaves the 2 KB of the full logger out of a bundle.
 */
export function errorLog(module: string): ErrorLog {
  return (level, msg, given) => {
    const { logger } = sharedState<{ logger?: LoggerLike }>('logger', () => ({}));
    // Our own logger, from whichever build, adds the ambient context itself.
    const context = logger && 'bindingsJson' in logger ? undefined : logContext();
    if (logger) return void logger[level]({ ...context, module, ...given }, msg);
    if (LEVELS[level] < LEVELS[levelFromEnv() ?? 'silent']) return;
    const head = { level: LEVELS[level], time: Date.now(), ...hostFields(), name: 'sundrykit' };
    const line = toJsonValue({ ...head, ...context, module, err: errorFields(given?.err), msg });
    standardSink('stderr').write(`${JSON.stringify(line)}\n`);
  };
}

import { checkFunction } from '../checks/check.js';
import { sharedState } from '../host/runtime.js';
import { logContext } from './context.js';
import { createLoggerOn } from './create.js';
import { levelFromEnv } from './levels.js';
import type { LogFields, LoggerLike, LogLevel } from './types.js';

type SdkLogger = LoggerLike & { isLevelEnabled?(level: string): boolean; bindingsJson?: string };

/** The logger that the user has set, if any. */
const chosen = (): { logger?: SdkLogger } => sharedState('logger', () => ({}));

/**
 * Sends the SDK's own log lines to a logger, ours or pino's. Until then, and again after
 * `setLogger(undefined)`, the SDK is silent unless `SUNDRYKIT_LOG_LEVEL` is set.
 */
export function setLogger(logger: LoggerLike | undefined): void {
  if (logger !== undefined) checkFunction('setLogger', { 'logger.info': logger?.info });
  chosen().logger = logger;
}

/** How a part of the SDK logs. */
export interface ModuleLog {
  (level: LogLevel, message: string, fields?: LogFields): void;
  /** Lets a hot path skip the making of fields. */
  isEnabled(level: LogLevel): boolean;
}

/**
 * The log of one part of the SDK. `levelVariable` names an environment variable that sets the
 * level for this part alone. Nothing is read until the first line.
 */
export function moduleLog(module: string, levelVariable?: string): ModuleLog {
  let state: { logger?: SdkLogger } | undefined;
  let fallback: SdkLogger | undefined;

  function current(): SdkLogger {
    return (
      (state ??= chosen()).logger ??
      // Standard error, so that the SDK's lines do not mix with a program's output.
      (fallback ??= createLoggerOn('stderr', {
        name: 'sundrykit',
        level: levelFromEnv(levelVariable) ?? levelFromEnv() ?? 'silent',
      }))
    );
  }

  const isEnabled = (level: LogLevel): boolean => current().isLevelEnabled?.(level) ?? true;

  function log(level: LogLevel, message: string, fields?: LogFields): void {
    if (!isEnabled(level)) return;
    const logger = current();
    // Our own logger, from whichever build, adds the ambient context itself.
    const context = logger.bindingsJson === undefined ? logContext() : undefined;
    logger[level]({ ...context, module, ...fields }, message);
  }

  return Object.assign(log, { isEnabled });
}

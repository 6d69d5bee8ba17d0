import { readEnv } from '../core/host/runtime.js';
import { createLogger } from '../core/log/create.js';
import { moduleLog } from '../core/log/sdk-logger.js';
import type { LogFields, Logger, LogLevel } from '../core/log/types.js';
import type { LoggingOptions } from './options.js';

export type Log = (level: LogLevel, message: string, fields?: LogFields) => void;

export const sdkLog: Log = /* @__PURE__ */ moduleLog('cluster');

/** The manager's own logger, and where the lines about its members go. */
export function createLogging(options: LoggingOptions = {}): { logger: Logger; log: Log } {
  const { enabled = false, timestamps = true, level = 'info' } = options;
  const {
    write = (line) => process.stdout.write(line),
    colors = !options.write && process.stdout.isTTY === true && !readEnv('NO_COLOR'),
  } = options;
  const logger = createLogger({
    level: enabled ? level : 'silent',
    format: 'pretty',
    colors,
    // The time is the first word of a line.
    write: timestamps ? write : (line) => write(line.slice(line.indexOf(' ') + 1)),
  });
  return {
    logger,
    log: enabled ? (at, message, fields = {}) => logger[at](fields, message) : sdkLog,
  };
}

import { checkFunction, checkOneOf, checkOptionsObject } from '../checks/check.js';
import { hostProcess, readEnv } from '../host/runtime.js';
import { withoutUndefined } from '../values/record.js';
import { hostFields, JsonLogger } from './json-logger.js';
import { levelFromEnv } from './levels.js';
import { prettyLine } from './pretty.js';
import { createRedactor } from './redact.js';
import { standardSink, type Sink } from './sink.js';
import type { Logger, LoggerOptions } from './types.js';

const ACTION = 'createLogger';

/** Takes the JSON lines to where they go, in the form asked for. */
function createSink(options: LoggerOptions): Sink {
  const isTerminal = !options.write && hostProcess()?.stdout?.isTTY === true;
  const {
    write,
    format = isTerminal ? 'pretty' : 'json',
    colors = isTerminal && !readEnv('NO_COLOR'),
  } = options;
  if (write !== undefined) checkFunction(ACTION, { write });
  checkOneOf(ACTION, { format }, ['json', 'pretty']);
  const sink = write
    ? { write: (line: string) => write(line), flush: async () => {} }
    : standardSink('stdout');
  if (format === 'json') return sink;
  return { ...sink, write: (line) => sink.write(prettyLine(line, colors)) };
}

/**
 * Makes a logger that writes pino's JSON lines, or a readable form on a terminal.
 *
 * @example
 * ```ts
 * const log = createLogger({ name: 'shop', redact: ['password'] });
 * log.info({ orderId: 7 }, 'order placed');
 * ```
 */
export function createLogger(options: LoggerOptions = {}): Logger {
  checkOptionsObject(ACTION, options, 'name');
  const { name, level = levelFromEnv() ?? 'info', redact = [], bindings, serializers } = options;
  checkFunction(ACTION, withoutUndefined(serializers));
  const rules = { redactor: createRedactor(redact), serializers };
  const fields = { ...hostFields(), name, ...bindings };
  const logger = new JsonLogger(createSink(options), rules, fields);
  logger.level = level;
  return logger;
}

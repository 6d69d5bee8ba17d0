import process from 'node:process';
import { checkDuration, checkFunction, checkLimit } from '../core/checks/check.js';
import { invalidArgument } from '../core/checks/check.js';
import { messageOf } from '../core/errors/causes.js';
import { isRecord } from '../core/values/record.js';
import type { EngineOptions } from './client-types.js';
import { log } from './log.js';
import { ANY_NAME, toTypeName } from './names.js';
import type { Activities } from './types.js';
import type { ValueLimit } from './values.js';

/** After this many recoveries, a process runs one such call at a time, so that blame finds its cause. */
const SUSPECT_AFTER = 2;

/** Tells the log and the program of trouble. It never throws. */
export interface Reporter {
  halted(error: unknown, workflowId: string): void;
  /** For an error that the engine carries on after. */
  failed(error: unknown): void;
  stopped(error: unknown): void;
}

/** The options that both engines have, checked. */
export interface EngineSettings {
  readonly limits: Readonly<Record<string, number>>;
  readonly retention: number;
  readonly limit: ValueLimit;
  readonly maxRecoveries: number;
  readonly suspectAfter: number;
  readonly report: Reporter;
}

function createReporter(onError: EngineOptions['onError']): Reporter {
  function report(message: string, err: unknown, about: { workflowId?: string } = {}): void {
    log('error', message, { ...about, err });
    Promise.resolve()
      .then(() => onError?.(err, about))
      .catch((thrown) => log('error', 'onError threw', { err: thrown }));
  }
  return {
    halted: (error, workflowId) => report('A workflow has halted', error, { workflowId }),
    failed: (error) => report('The workflow engine met an error', error),
    stopped(error) {
      report('The workflow engine has stopped', error);
      if (!onError) process.emitWarning(`The workflow engine has stopped: ${messageOf(error)}`);
    },
  };
}

function checkLimits(action: string, limits: unknown, activities: Activities | undefined): void {
  if (!isRecord(limits)) {
    throw invalidArgument(action, 'limits must be an object such as { sendMail: 5 }', limits);
  }
  const names = Object.keys(activities ?? {}).map((key) => toTypeName(action, key).name);
  for (const [name, most] of Object.entries(limits)) {
    checkLimit(action, { [`limits.${name}`]: most });
    if (activities && !names.includes(name) && !names.includes(ANY_NAME)) {
      throw invalidArgument(action, 'each key of limits must be the name of an activity', name);
    }
  }
}

export function readEngineOptions(
  action: string,
  options: EngineOptions & { readonly activities?: Activities },
  defaultRecoveries: number,
): EngineSettings {
  const { limits, retention = Infinity, maxValueLength = 16_777_216 } = options;
  const { maxRecoveries = defaultRecoveries, onError } = options;
  if (limits !== undefined) checkLimits(action, limits, options.activities);
  checkDuration(action, { retention });
  checkLimit(action, { maxValueLength, maxRecoveries });
  if (onError !== undefined) checkFunction(action, { onError });
  return {
    limits: limits ?? {},
    retention,
    limit: { length: maxValueLength, option: 'maxValueLength' },
    maxRecoveries,
    suspectAfter: maxRecoveries === Infinity ? Infinity : SUSPECT_AFTER,
    report: createReporter(onError),
  };
}

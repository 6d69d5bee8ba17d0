import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import {
  checkDuration,
  checker,
  checkLimit,
  checkOneOf,
  checkPositive,
} from '../core/checks/check.js';
import { checkOptionsObject, invalidArgument } from '../core/checks/check.js';
import { SundryError } from '../core/errors/sundry-error.js';
import { fileError } from '../core/files/file-error.js';
import { toPath } from '../core/files/file-path.js';
import { requireFrom } from '../core/files/require-from.js';
import type { Environment } from '../core/host/runtime.js';
import { isUrl } from '../core/values/kind.js';
import { withoutUndefined } from '../core/values/record.js';
import { createBackoff, jitterRng } from '../promise/backoff.js';
import type { HeartbeatOptions, RecycleOptions, SupervisorOptions } from './options.js';
import { loadingOf, sourceOf, type Loading } from './typescript.js';

/** The options, checked and with their defaults. `Infinity` stands for no limit. */
export interface Settings extends Loading {
  readonly file: string;
  /** What a member runs: its file, or a program of ours that loads that. */
  readonly program: string;
  readonly size: number;
  readonly mode: 'process' | 'worker';
  readonly args: string[];
  readonly env: Environment;
  readonly spawnTimeout: number;
  readonly spawnDelay: number;
  readonly isManual: boolean;
  readonly heartbeat: Required<Omit<HeartbeatOptions, 'maxRestarts'>>;
  readonly maxRestarts: number;
  readonly stableAfter: number;
  readonly backoff: (attempt: number) => number;
  readonly requestTimeout: number;
  readonly stopTimeout: number;
  /** The most exits of a member that has never been ready. */
  readonly maxFalseStarts: number;
  readonly concurrency: number;
  readonly maxQueued: number;
  readonly rejectsWhenFull: boolean;
  readonly stuckTimeout: number;
  readonly maxMemory: number;
  readonly recycle: Required<RecycleOptions>;
}

/** Node cannot start in less, so a smaller number was most likely meant as megabytes. */
const LEAST_MEMORY = 8 * 1024 * 1024;

export const checkCountOrAuto = /* @__PURE__ */ checker(
  'a whole number above 0, or -1 for automatic',
  (x) => x === -1 || (Number.isSafeInteger(x) && x > 0),
);

function limitOf(action: string, name: string, value = -1): number {
  if (value === -1) return Infinity;
  if (typeof value === 'number' && value >= 0) return value;
  throw invalidArgument(action, `${name} must be 0 or more, or -1 for no limit`, value);
}

function listOf(action: string, name: string, list: readonly string[] = []): string[] {
  if (Array.isArray(list) && list.every((item) => typeof item === 'string')) return [...list];
  throw invalidArgument(action, `${name} must be an array of strings`, list);
}

/** A wrong path fails here, and not in an endless series of respawns. */
export function findFile(action: string, file: string | URL): string {
  if (!file || !(typeof file === 'string' || isUrl(file))) {
    throw invalidArgument(action, 'file must be a path or a file URL', file);
  }
  const path = resolve(toPath(action, file));
  try {
    return requireFrom(path).resolve(path);
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code !== 'MODULE_NOT_FOUND')
      throw fileError(action, path, cause);
    if (sourceOf(path) !== path && existsSync(sourceOf(path))) return sourceOf(path);
    const message = `${action}: the members' file ${path} does not exist`;
    throw new SundryError('ERR_FILE_ACCESS', message, { status: 'NOT_FOUND', cause });
  }
}

function queueSettingsOf(action: string, options: SupervisorOptions) {
  const { concurrency = Infinity, maxQueued = Infinity, whenFull = 'wait' } = options;
  const { maxMemory = Infinity, stuckTimeout = options.heartbeat?.enabled === false ? -1 : 1000 } =
    options;
  checkOptionsObject(action, options.recycle ?? {}, 'afterCalls');
  const { afterCalls = Infinity, aboveMemory = Infinity, overlap = true } = options.recycle ?? {};
  checkLimit(action, { concurrency, maxQueued, 'recycle.afterCalls': afterCalls });
  checkOneOf(action, { whenFull }, ['wait', 'reject']);
  for (const [name, bytes] of Object.entries({ maxMemory, 'recycle.aboveMemory': aboveMemory })) {
    if (typeof bytes === 'number' && bytes >= LEAST_MEMORY) continue;
    throw invalidArgument(action, `${name} must be a number of bytes, 8 MiB or more`, bytes);
  }
  return {
    concurrency,
    maxQueued,
    rejectsWhenFull: whenFull === 'reject',
    stuckTimeout: limitOf(action, 'stuckTimeout', stuckTimeout),
    maxMemory,
    recycle: { afterCalls, aboveMemory, overlap },
  };
}

export function settingsOf(
  action: string,
  file: string | URL,
  options: SupervisorOptions,
): Settings {
  const { size = -1, mode = 'process', requestTimeout = 30_000, stopTimeout = 10_000 } = options;
  const { enabled = true, interval = 2000, timeout = 8000, ...limits } = options.heartbeat ?? {};
  const { maxMissedHeartbeats = 2 } = limits;
  const { delay = 0, timeout: spawnTimeout } = options.spawnOptions ?? {};
  const queueMode = options.queueOptions?.mode ?? 'auto';
  const respawn = typeof options.respawn === 'object' ? options.respawn : {};
  const { maxRestarts = limits.maxRestarts, stableAfter = 60_000, ...backoff } = { ...respawn };
  checkCountOrAuto(action, { size });
  checkOneOf(action, { mode }, ['process', 'worker']);
  checkOneOf(action, { 'queueOptions.mode': queueMode }, ['auto', 'manual']);
  checkDuration(action, { requestTimeout, stopTimeout, stableAfter, 'spawnOptions.delay': delay });
  checkPositive(action, {
    'heartbeat.interval': interval,
    'heartbeat.timeout': timeout,
    maxMissedHeartbeats,
  });
  const path = findFile(action, file);
  const execArgv = options.execArgv && listOf(action, 'execArgv', options.execArgv);
  return {
    ...queueSettingsOf(action, options),
    ...loadingOf(path, mode, execArgv),
    file: path,
    program: options.program ?? path,
    size: size === -1 ? availableParallelism() : size,
    mode,
    args: listOf(action, 'args', options.args),
    env: { ...options.env },
    spawnTimeout: limitOf(action, 'spawnOptions.timeout', spawnTimeout),
    spawnDelay: delay,
    isManual: queueMode === 'manual',
    heartbeat: { enabled, interval, timeout, maxMissedHeartbeats },
    maxRestarts: options.respawn === false ? 0 : limitOf(action, 'maxRestarts', maxRestarts),
    maxFalseStarts: maxRestarts === undefined ? 4 : Infinity,
    stableAfter,
    backoff: createBackoff(action, {
      baseDelay: 500,
      jitter: 0.5,
      rng: jitterRng(),
      ...withoutUndefined(backoff),
    }),
    requestTimeout,
    stopTimeout,
  };
}

import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import { checkDuration, checker, checkOneOf, checkPositive } from '../core/checks/check.js';
import { invalidArgument } from '../core/checks/check.js';
import { SundryError } from '../core/errors/sundry-error.js';
import { fileError } from '../core/files/file-error.js';
import { toPath } from '../core/files/file-path.js';
import { requireFrom } from '../core/files/require-from.js';
import type { Environment } from '../core/host/runtime.js';
import { isUrl } from '../core/values/kind.js';
import { withoutUndefined } from '../core/values/record.js';
import { createBackoff, jitterRng } from '../promise/backoff.js';
import type { HeartbeatOptions, SupervisorOptions } from './options.js';

/** The options, checked and with their defaults. `Infinity` stands for no limit. */
export interface Settings {
  readonly file: string;
  readonly size: number;
  readonly mode: 'process' | 'worker';
  readonly args: string[];
  readonly execArgv: string[];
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
}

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
function findFile(action: string, file: string | URL): string {
  if (!file || !(typeof file === 'string' || isUrl(file))) {
    throw invalidArgument(action, 'file must be a path or a file URL', file);
  }
  const path = resolve(toPath(action, file));
  try {
    return requireFrom(path).resolve(path);
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code !== 'MODULE_NOT_FOUND')
      throw fileError(action, path, cause);
    const message = `${action}: the members' file ${path} does not exist`;
    throw new SundryError('ERR_FILE_ACCESS', message, { status: 'NOT_FOUND', cause });
  }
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
  return {
    file: findFile(action, file),
    size: size === -1 ? availableParallelism() : size,
    mode,
    args: listOf(action, 'args', options.args),
    execArgv: listOf(action, 'execArgv', options.execArgv),
    env: { ...options.env },
    spawnTimeout: limitOf(action, 'spawnOptions.timeout', spawnTimeout),
    spawnDelay: delay,
    isManual: queueMode === 'manual',
    heartbeat: { enabled, interval, timeout, maxMissedHeartbeats },
    maxRestarts: options.respawn === false ? 0 : limitOf(action, 'maxRestarts', maxRestarts),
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

import type { ProgressOptions } from '../core/async/lifecycle.js';
import type { Environment } from '../core/host/runtime.js';
import type { LogLevel } from '../core/log/types.js';
import type { BackoffOptions } from '../promise/backoff.js';

/** How the manager finds a member that has frozen. */
export interface HeartbeatOptions {
  /** Whether to check at all. @defaultValue true */
  readonly enabled?: boolean;
  /** The milliseconds between checks. @defaultValue 2000 */
  readonly interval?: number;
  /** The milliseconds of silence that make a miss. @defaultValue 8000 */
  readonly timeout?: number;
  /** The misses in a row at which the member is killed. @defaultValue 2 */
  readonly maxMissedHeartbeats?: number;
  /** The same as `respawn.maxRestarts`, which comes first. */
  readonly maxRestarts?: number;
}

/** How a member that has died comes back. Here `baseDelay` is 500 by default, and `jitter` 0.5. */
export interface RespawnOptions extends BackoffOptions {
  /**
   * The most respawns in a row, or -1 for no limit. By default there is none, except that a member
   * which has never been ready fails when it has exited four times.
   */
  readonly maxRestarts?: number;
  /** The milliseconds of being ready after which the count and the backoff start anew. @defaultValue 60000 */
  readonly stableAfter?: number;
}

/** How members start. */
export interface SpawnOptions {
  /** The milliseconds in which each start must get ready, or -1 for no limit. @defaultValue -1 */
  readonly timeout?: number;
  /** The milliseconds between two starts from the queue. @defaultValue 0 */
  readonly delay?: number;
}

/** A readable log on standard output. Without it, lines go to the logger of `setLogger`. */
export interface LoggingOptions {
  /** Whether to write it. @defaultValue false */
  readonly enabled?: boolean;
  /** Whether it has colours. By default it has, on a terminal without `NO_COLOR`. */
  readonly colors?: boolean;
  /** Whether lines start with the time. @defaultValue true */
  readonly timestamps?: boolean;
  /** The least severe level to write. @defaultValue 'info' */
  readonly level?: LogLevel;
  /** Receives each line in place of standard output. */
  readonly write?: (line: string) => void;
}

/** When a member is replaced by a fresh one. It first answers the calls that it has. */
export interface RecycleOptions extends RestartOptions {
  /** The number of calls that a member takes. */
  readonly afterCalls?: number;
  /** The bytes of heap and buffers, garbage included, that a member may use at the end of a call. */
  readonly aboveMemory?: number;
}

/** Options for {@link Supervisor}. */
export interface SupervisorOptions {
  /** The number of members, or -1 for one for each core. @defaultValue -1 */
  readonly size?: number;
  /** Whether members are child processes or worker threads. @defaultValue 'process' */
  readonly mode?: 'process' | 'worker';
  /** The members' command-line arguments. */
  readonly args?: readonly string[];
  /** Node's own options for the members. The manager's are not inherited. */
  readonly execArgv?: readonly string[];
  /** Variables to add to the members' environment. */
  readonly env?: Environment;
  /** How members start. */
  readonly spawnOptions?: SpawnOptions;
  /** With the mode `manual`, members start only through `queue`. */
  readonly queueOptions?: { readonly mode?: 'auto' | 'manual' };
  /** How frozen members are found. */
  readonly heartbeat?: HeartbeatOptions;
  /** Whether, and how, a member that has died comes back. @defaultValue true */
  readonly respawn?: boolean | RespawnOptions;
  /** The default deadline of every call, in milliseconds. @defaultValue 30000 */
  readonly requestTimeout?: number;
  /** The milliseconds that a member has to end before it is killed. @defaultValue 10000 */
  readonly stopTimeout?: number;
  /** A readable log on standard output. */
  readonly logging?: LoggingOptions;
  /** The most calls that a member has at once. Those that are addressed to it go to it all the same. @defaultValue Infinity */
  readonly concurrency?: number;
  /** The most calls that may wait before the queue counts as full. @defaultValue Infinity */
  readonly maxQueued?: number;
  /** Whether a request to a full queue waits, or rejects with `ERR_QUEUE_FULL`. @defaultValue 'wait' */
  readonly whenFull?: 'wait' | 'reject';
  /**
   * The milliseconds for which a call may hold its member past its deadline before the member is
   * replaced, or -1 for no limit. By default 1000, or no limit where the heartbeat is off.
   */
  readonly stuckTimeout?: number;
  /** The most bytes of a member's heap. A member that needs more dies. By default it is Node's limit. */
  readonly maxMemory?: number;
  /** When a member is replaced by a fresh one. By default it never is. */
  readonly recycle?: RecycleOptions;
  /** @internal The program that members run, where it is not their file itself. */
  readonly program?: string;
}

/** Options for restarting a member. */
export interface RestartOptions {
  /**
   * Whether the old member serves until the new one is ready. Turn it off where members hold
   * something that two cannot share, such as a port. @defaultValue true
   */
  readonly overlap?: boolean;
}

/** Options for {@link Supervisor.rollingRestart}. */
export interface RollingRestartOptions extends RestartOptions, ProgressOptions {
  /** The milliseconds between two members. @defaultValue 0 */
  readonly delay?: number;
}

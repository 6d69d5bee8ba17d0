import type { ChildProcess } from 'node:child_process';
import type { Worker } from 'node:worker_threads';
import type { SundryError } from '../core/errors/sundry-error.js';
import type { RestartOptions } from './options.js';

/** Where a member is in its life. `waiting` is the pause before a respawn. */
export type MemberState = 'queued' | 'starting' | 'ready' | 'waiting' | 'stopped' | 'failed';

/** How a member's process or thread ended. */
export interface MemberExit {
  /** By itself, for missed heartbeats, for a slow start, by `fail`, or at the manager's wish. */
  readonly reason: 'exited' | 'frozen' | 'timeout' | 'fatal' | 'stopped';
  /** The exit code, unless a signal ended it. */
  readonly code: number | null;
  /** The signal that ended it, if one did. */
  readonly signal: NodeJS.Signals | null;
  /** The same in words, as `ERR_MEMBER_DIED`. */
  readonly error: SundryError;
}

/** The manager's handle on a member. It stays the same through respawns and restarts. */
export interface Member {
  /** The member's id, from 0. */
  readonly id: number;
  /** Where it is in its life. */
  readonly state: MemberState;
  /** How often it has been respawned after a death. */
  readonly restarts: number;
  /** The id of its process. Undefined for a thread, or while nothing runs. */
  readonly pid: number | undefined;
  /** Its process or thread, while one runs. */
  readonly worker: ChildProcess | Worker | undefined;
  /** Why it has failed, in that state. */
  readonly error: SundryError | undefined;
  /** Lets it answer its requests and clean up, and then ends it. It is not respawned. */
  kill(options?: { readonly reason?: string }): Promise<void>;
  /** Replaces it, or starts it again if it has stopped or failed. Resolves when it is ready. */
  restart(options?: RestartOptions): Promise<void>;
}

/** What a manager reports of its members. */
export interface SupervisorEvents {
  /** A process or thread was started. */
  spawn: [member: Member];
  /** A member takes requests. */
  ready: [member: Member];
  /** A process or thread has ended. */
  exit: [member: Member, exit: MemberExit];
  /** A member is dead and will not be respawned. */
  failed: [member: Member, error: SundryError];
}

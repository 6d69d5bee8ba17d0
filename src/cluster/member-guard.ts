import type { CleanupTask } from './cleanup-tasks.js';
import { connect, type Connection } from './connection.js';

/** Options for {@link ClusterProcessGuard}. */
export interface ClusterProcessGuardOptions {
  /** The signals on which to shut down. By default SIGINT, SIGTERM and SIGHUP. */
  readonly signals?: readonly NodeJS.Signals[];
}

/** @internal */
export const SHUTDOWN_SIGNALS: readonly NodeJS.Signals[] = ['SIGINT', 'SIGTERM', 'SIGHUP'];

/** Runs a member's cleanup tasks when it is stopped, gets a signal, or loses its manager. */
export class ClusterProcessGuard {
  readonly #connection: Connection;

  /** Starts guarding. A thread gets no signals. */
  constructor({ signals = SHUTDOWN_SIGNALS }: ClusterProcessGuardOptions = {}) {
    this.#connection = connect('ClusterProcessGuard');
    for (const signal of signals) process.on(signal, () => void this.shutdown());
  }

  /** Adds a task, with 5000 milliseconds unless `timeout` is given. Returns its remover. */
  addCleanupTask(name: string, task: CleanupTask, timeout?: number): () => void {
    return this.#connection.tasks.add(name, task, timeout);
  }

  /** Answers the calls that have begun, runs the tasks in order and exits. The manager treats that as any other death. */
  shutdown(): Promise<void> {
    return this.#connection.end();
  }
}

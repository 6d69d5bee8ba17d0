import { inspect } from 'node:util';
import type { Closable } from '../core/async/lifecycle.js';
import { checkFunction } from '../core/checks/check.js';
import { processStamp } from '../core/host/process-identity.js';
import { CleanupTasks, type CleanupTask } from './cleanup-tasks.js';
import { SHUTDOWN_SIGNALS, type ClusterProcessGuardOptions } from './member-guard.js';
import { defaultFolder, killStaleMembers, recordProcesses } from './process-records.js';
import type { Supervisor } from './supervisor.js';

/** Options for {@link ProcessGuard}. */
export interface ProcessGuardOptions extends ClusterProcessGuardOptions {
  /**
   * Where members are recorded, so that the next run finds those left behind; false for nowhere.
   * By default a folder for this user and members' file, in the system's temporary folder.
   */
  readonly stateFolder?: string | false;
}

/**
 * Shuts a manager down in order on a signal or an uncaught exception, and kills the members that an
 * earlier run left behind. Make it before `spawn`.
 */
export class ProcessGuard implements Closable {
  /** The pids of the stale members that were killed when the guard was made. */
  readonly staleMembers: readonly number[] = [];
  readonly #manager: Supervisor<unknown, unknown>;
  readonly #tasks = new CleanupTasks();
  readonly #undo: (() => unknown)[] = [];
  #shutdown: Promise<boolean> | undefined;

  /** Starts guarding. */
  constructor(manager: Pick<Supervisor, 'file' | 'close'>, options: ProcessGuardOptions = {}) {
    this.#manager = manager as Supervisor<unknown, unknown>;
    checkFunction('ProcessGuard', { 'manager.spawn': this.#manager?.spawn });
    const { signals = SHUTDOWN_SIGNALS, stateFolder = defaultFolder(manager.file) } = options;
    const { log, trackers } = this.#manager;
    if (stateFolder && processStamp(process.pid)) {
      this.staleMembers = killStaleMembers(stateFolder);
      for (const memberPid of this.staleMembers) log('warn', 'stale member killed', { memberPid });
      trackers.add(recordProcesses(stateFolder, log));
    }

    let wasSignalled = false;
    for (const signal of signals) {
      this.#listen(signal, () => {
        if (wasSignalled) process.exit(1);
        wasSignalled = true;
        log('info', 'shutting down', { signal });
        this.#exitAfterShutdown();
      });
    }
    this.#listen('uncaughtException', (error) => {
      // Node prints it only where nobody listens.
      process.stderr.write(`${inspect(error)}\n`);
      process.exitCode = 1;
      this.#exitAfterShutdown();
    });
  }

  /** Adds a task, with 5000 milliseconds unless `timeout` is given. Returns its remover. */
  addCleanupTask(name: string, task: CleanupTask, timeout?: number): () => void {
    return this.#tasks.add(name, task, timeout);
  }

  /** Runs the tasks in order, closes the manager, and says whether every task succeeded. */
  shutdown(): Promise<boolean> {
    return (this.#shutdown ??= this.#runShutdown());
  }

  /** Stops listening for signals and exceptions. The manager runs on. */
  async close(): Promise<void> {
    for (const undo of this.#undo.splice(0)) undo();
  }

  /** The same as `close`. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  async #runShutdown(): Promise<boolean> {
    this.#manager.windDown();
    const allOk = await this.#tasks.run(this.#manager.log);
    await this.#manager.close();
    await this.close();
    return allOk;
  }

  #exitAfterShutdown(): void {
    void this.shutdown().then((allOk) => process.exit(allOk ? process.exitCode : 1));
  }

  #listen(event: string, listener: (value: unknown) => void): void {
    process.on(event, listener);
    this.#undo.push(() => process.off(event, listener));
  }
}

import { checkDuration, checkFunction, checkString } from '../core/checks/check.js';
import { timeout } from '../promise/timeout.js';
import type { Log } from './logging.js';

/** Work to do before the process ends. The signal aborts when its time is up. */
export type CleanupTask = (context: { readonly signal: AbortSignal }) => unknown;

/** @internal */
export class CleanupTasks {
  readonly #tasks = new Set<{ name: string; task: CleanupTask; ms: number }>();

  add(name: string, task: CleanupTask, ms = 5000): () => void {
    checkString('addCleanupTask', { name });
    checkFunction('addCleanupTask', { task });
    checkDuration('addCleanupTask', { timeout: ms });
    const entry = { name, task, ms };
    this.#tasks.add(entry);
    return () => void this.#tasks.delete(entry);
  }

  /** Runs each in turn, whatever became of those before it, and says whether all succeeded. */
  async run(log: Log): Promise<boolean> {
    let allOk = true;
    for (const { name, task, ms } of this.#tasks) {
      try {
        await timeout(task, ms);
      } catch (err) {
        allOk = false;
        log('error', 'cleanup task failed', { task: name, err });
      }
    }
    return allOk;
  }
}

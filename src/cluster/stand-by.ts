import type { ProgressOptions } from '../core/async/lifecycle.js';
import type { Environment } from '../core/host/runtime.js';
import { onAbort, raceSignal } from '../promise/abort.js';
import { sleep } from '../promise/sleep.js';
import { noop } from '../promise/thenable.js';
import type { Instance } from './instance.js';
import type { Slot } from './slot.js';

/** Starts an instance in the background of each slot. All of them get ready, or all are stopped. */
export async function standByAll(
  slots: readonly Slot[],
  plan: readonly Environment[],
  { signal, onProgress, delay }: ProgressOptions & { delay: number },
): Promise<Instance[]> {
  const instances: Instance[] = [];
  const failure = new AbortController();
  const unlisten = onAbort(signal, () => failure.abort(signal!.reason));
  let done = 0;
  try {
    for (const [id, slot] of slots.entries()) {
      await sleep(id ? delay : 0, failure.signal);
      const instance = slot.standBy({ size: plan.length, env: plan[id] });
      instances.push(instance);
      void instance.ended.then(({ error }) => failure.abort(error));
      instance.ready.then(() => onProgress?.({ done: ++done, total: plan.length }), noop);
    }
    await raceSignal(Promise.all(instances.map(({ ready }) => ready)), failure.signal);
    const unfit = instances.find(({ isUsable }) => !isUsable);
    if (unfit) throw (await unfit.ended).error;
    return instances;
  } catch (error) {
    await Promise.all(instances.map((instance) => instance.stop('the change is given up')));
    throw error;
  } finally {
    unlisten();
  }
}

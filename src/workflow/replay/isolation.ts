import process from 'node:process';
import { setImmediate } from 'node:timers';
import { Mutex } from '../../promise/semaphore.js';
import { noop } from '../../promise/thenable.js';
import { log } from '../log.js';

/**
 * Resolves when no promise callback is left to run, and before any timer or I/O. So a promise from
 * outside never settles within a step, however fast it is.
 */
export function drainMicrotasks(): Promise<void> {
  return new Promise((resolve) => void Promise.resolve().then(() => process.nextTick(resolve)));
}

type Listener = (...args: never[]) => void;

/** Puts one listener in the place of the program's, and gives the function that undoes that. */
function standIn(event: string, listener: Listener): () => void {
  const emitter: NodeJS.EventEmitter = process;
  const displaced = emitter.rawListeners(event) as (() => void)[];
  for (const other of displaced) emitter.off(event, other);
  emitter.on(event, listener as () => void);
  return () => {
    emitter.off(event, listener as () => void);
    for (const other of displaced) emitter.on(event, other);
  };
}

function excuse(err: unknown, promise: Promise<unknown>): void {
  // Or the runtime would warn when the workflow comes to await it.
  promise?.catch(noop);
  log('warn', 'A branch of a workflow has failed, and nothing awaits it yet', { err });
}

/** Starts `work` in one callback of the event loop, and calls `after` in the very next. */
function inOwnTurn<T>(work: () => Promise<T>, after: () => void): Promise<T> {
  return new Promise((resolve) => {
    let outcome: Promise<T>;
    setImmediate(() => void (outcome = work()).catch(noop));
    setImmediate(() => {
      after();
      resolve(outcome);
    });
  });
}

/** Node and Deno report the rejections of one callback before they run the next. */
function isolate<T>(work: () => Promise<T>): Promise<T> {
  let restorers: (() => void)[];
  function begin(): Promise<T> {
    restorers = [standIn('unhandledRejection', excuse), standIn('rejectionHandled', noop)];
    return work();
  }
  return inOwnTurn(begin, () => restorers.forEach((restore) => restore()));
}

/** Bun reports them later, but in order, so two rejections of our own mark off the workflows'. */
async function isolateOnBun<T>(work: () => Promise<T>): Promise<T> {
  const mark = Symbol('sundrykit.workflow');
  const setMark = (): void => void Promise.reject(mark);
  const others: unknown[] = [];
  let isInside = false;
  const restore = standIn('unhandledRejection', (reason: unknown, promise: Promise<unknown>) => {
    if (reason === mark) isInside = !isInside;
    else if (isInside) excuse(reason, promise);
    else others.push(reason);
  });
  try {
    return await inOwnTurn(() => (setMark(), work()), setMark);
  } finally {
    await new Promise((resolve) => setImmediate(resolve));
    restore();
    for (const reason of others) void Promise.reject(reason);
  }
}

const turnsOnBun = /* @__PURE__ */ new Mutex();

/**
 * Runs workflows' code in a turn of the event loop that it has to itself. Whatever is rejected and
 * not handled in that turn is thus a workflow's, and is kept from the process and its listeners.
 * `work` must wait for nothing but promise callbacks and ticks.
 */
export function inIsolation<T>(work: () => Promise<T>): Promise<T> {
  return process.versions.bun ? turnsOnBun.run(() => isolateOnBun(work)) : isolate(work);
}

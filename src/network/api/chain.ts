// Runs middleware and a handler. It makes a promise only where they do, since under the log scope
// each one costs as much as a small handler.
import { isThenable, markHandled } from '../../promise/thenable.js';
import type { Context } from './context.js';
import type { Middleware } from './types.js';

/** A promise, unless the work is done already. */
export type Pending = Promise<void> | void;

/** What `next` gives when the rest has already run. */
const DONE = /* @__PURE__ */ Promise.resolve();

/** Runs the middleware from `index` on around `handler`, and writes what they return. */
export function runChain(
  context: Context,
  middleware: readonly Middleware[],
  handler: () => unknown,
  index = 0,
): Pending {
  const { response } = context;
  let rest: Promise<void> | undefined;
  let result: unknown;
  let hasReturned = false;

  // The middleware may never look at the promise of `next`, unless it has just passed it on.
  const guardRest = (): unknown => rest && rest !== DONE && rest !== result && markHandled(rest);

  function next(): Promise<void> {
    // An earlier call's promise is about to be forgotten.
    guardRest();
    try {
      rest = runChain(context, middleware, handler, index + 1) ?? DONE;
    } catch (error) {
      rest = Promise.reject(error);
    }
    if (hasReturned) guardRest();
    return rest;
  }

  // Middleware that did not wait for `next`, or swallowed its error, must not make it a 204.
  const write = (value: unknown): Pending =>
    rest && value === undefined && !response.status ? rest : response.write(value);

  try {
    result = index < middleware.length ? middleware[index](context, next) : handler();
  } finally {
    hasReturned = true;
    guardRest();
  }
  if (rest && result === rest) return rest === DONE ? undefined : rest;
  return isThenable(result) ? Promise.resolve(result).then(write) : write(result);
}

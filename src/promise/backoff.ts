import { checkDuration, invalidArgument } from '../core/checks/check.js';
import { defaultRng } from '../core/rng/default.js';
import { freshRng } from '../core/rng/fresh.js';
import type { Rng, RngOptions } from '../core/rng/types.js';

/** How the waits between attempts grow. */
export interface BackoffOptions extends RngOptions {
  /** The ceiling of the first wait, in milliseconds. @defaultValue 100 */
  readonly baseDelay?: number;
  /** The highest that the ceiling grows, in milliseconds. @defaultValue 30000 */
  readonly maxDelay?: number;
  /** What each failure multiplies the ceiling by. @defaultValue 2 */
  readonly factor?: number;
  /** The share of the ceiling that is left to chance, from 0 to 1. @defaultValue 1 */
  readonly jitter?: number;
}

/**
 * Checks the options, and returns the function that gives the milliseconds to wait after failed
 * attempt number `attempt` (from 1). A call takes one draw, or none without jitter.
 */
export function createBackoff(
  action: string,
  options: BackoffOptions,
): (attempt: number) => number {
  const { baseDelay = 100, maxDelay = 30_000, factor = 2, jitter = 1, rng } = options;
  checkDuration(action, { baseDelay, maxDelay });
  if (!(jitter >= 0 && jitter <= 1)) throw invalidArgument(action, 'jitter must be 0 to 1', jitter);
  if (!(factor >= 1)) throw invalidArgument(action, 'factor must be 1 or more', factor);
  return (attempt) => {
    let ceiling = baseDelay;
    // Not a power, whose last bit differs between engines.
    while (--attempt > 0 && ceiling < maxDelay) ceiling *= factor;
    const drawn = jitter && jitter * (rng ?? defaultRng()).float();
    return Math.min(ceiling, maxDelay) * (1 - jitter + drawn);
  };
}

let ownJitter: Rng | undefined;

/**
 * The generator for the SDK's own retries. With the default one, a fault would shift a program's
 * seeded values, and processes that share a seed would all retry at the same instants.
 */
export const jitterRng = (): Rng => (ownJitter ??= freshRng());

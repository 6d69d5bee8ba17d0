import { checkFinite, invalidArgument } from '../core/checks/check.js';

/** Refuses ends that are not finite, or not in order. */
export function checkRange(action: string, min: number, max: number): void {
  checkFinite(action, { min, max });
  if (min > max) throw invalidArgument(action, `min must be at most max (${max})`, min);
}

/** The point at `fraction` of the way from `from` to `to`, even if their distance overflows. */
export function between(from: number, to: number, fraction: number): number {
  const span = to - from;
  return Number.isFinite(span) ? from + fraction * span : from * (1 - fraction) + to * fraction;
}

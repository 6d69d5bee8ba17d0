// A memoized function has the arguments of the one that it wraps, so a caller's signal is among them.
import { isPlainObject } from '../../core/values/record.js';
import { LazyContext } from '../task.js';

const isSignal = (value: unknown): value is AbortSignal =>
  typeof (value as AbortSignal | undefined)?.throwIfAborted === 'function';

/** The signal of a call: its last argument, or the `signal` option in that. */
export function signalIn(args: readonly unknown[]): AbortSignal | undefined {
  const last = args.at(-1);
  const signal = isPlainObject(last) || last instanceof LazyContext ? last.signal : last;
  return isSignal(signal) ? signal : undefined;
}

/** The arguments of a call that has a signal, with another in its place. */
export function withSignal(args: readonly unknown[], signal: AbortSignal): unknown[] {
  const last = args.at(-1);
  return [...args.slice(0, -1), isSignal(last) ? signal : { ...(last as object), signal }];
}

/** The arguments that decide the result. Options that hold nothing but a signal are left out. */
export function withoutSignal(args: readonly unknown[]): readonly unknown[] {
  const last = args.at(-1);
  const hasSignal = signalIn(args) !== undefined;
  if (!hasSignal && !(isPlainObject(last) && 'signal' in last)) return args;
  if (isSignal(last)) return args.slice(0, -1);
  const rest = hasSignal ? { ...(last as object), signal: undefined } : (last as object);
  const isEmpty = Object.values(rest).every((value) => value === undefined);
  return [...args.slice(0, -1), isEmpty ? undefined : rest];
}

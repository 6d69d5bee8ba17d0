import { invalidArgument } from '../core/checks/check.js';
import { badInput } from '../core/errors/common.js';
import { SundryError } from '../core/errors/sundry-error.js';

/** Data to summarise: an array, a typed array or any other iterable of finite numbers. */
export type Numbers = Iterable<number>;

/** Checked data. `values` may be the caller's own array, and must not be changed. */
export interface Data {
  readonly values: ArrayLike<number>;
  readonly min: number;
  readonly max: number;
}

/** The error for data on which a result is not defined. */
export function notEnoughData(action: string, need: string): SundryError {
  return badInput('ERR_NOT_ENOUGH_DATA', `${action}: needs ${need}`);
}

export function checkEnough(action: string, count: number, least: number): void {
  if (count < least) {
    throw notEnoughData(action, `at least ${least} value${least > 1 ? 's' : ''}, got ${count}`);
  }
}

export function checkIterable(action: string, data: Iterable<unknown>): void {
  if (typeof data !== 'object' || !data?.[Symbol.iterator]) {
    throw invalidArgument(action, 'the data must be an array or iterable of numbers', data);
  }
}

export function refuseValue(action: string, value: unknown, index: number): never {
  const advice = value == null || Number.isNaN(value) ? " (missing: 'skip' leaves gaps out)" : '';
  throw invalidArgument(
    action,
    `the value at index ${index} must be a finite number${advice}`,
    value,
  );
}

/** The one rule for bad data: anything but a finite number is refused, and so are too few values. */
export function readNumbers(action: string, data: Numbers, least = 1): Data {
  checkIterable(action, data);
  const values = Array.isArray(data) || ArrayBuffer.isView(data) ? (data as number[]) : [...data];
  let min = Infinity;
  let max = -Infinity;
  for (let i = 0, { length } = values; i < length; i++) {
    const value = values[i];
    if (typeof value === 'number' && value >= min && value <= max) continue;
    if (!Number.isFinite(value)) refuseValue(action, value, i);
    if (value < min) min = value;
    if (value > max) max = value;
  }
  checkEnough(action, values.length, least);
  return { values, min, max };
}

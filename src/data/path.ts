import { badInput } from '../core/errors/common.js';
import type { ErrorCode, SundryError } from '../core/errors/sundry-error.js';

/** A place in a nested value, as a link to the place above it. The root is `undefined`. */
export type Place = { readonly up: Place; readonly key: string | number | undefined } | undefined;

export function pathOf(place: Place): (string | number)[] {
  const path = [];
  for (; place; place = place.up) if (place.key !== undefined) path.push(place.key);
  return path.reverse();
}

/** `items[2].name`, shortened where it is very deep. */
export function showPath(path: readonly (string | number)[], root = 'the value'): string {
  const steps = path.slice(-20).map((key) => {
    return /^[a-z_$][\w$]*$/i.test(`${key}`) ? `.${key}` : `[${JSON.stringify(key)}]`;
  });
  return (path.length > 20 ? '…' : '') + steps.join('').replace(/^\./, '') || root;
}

/** The error for a place in a nested value: "normalize: posts[0].author has no id". */
export function errorAt(
  code: ErrorCode,
  action: string,
  place: Place,
  problem: string,
): SundryError {
  const path = pathOf(place);
  return badInput(code, `${action}: ${showPath(path)} ${problem}`, { path });
}

import type { Kind } from '../node.js';
import { choiceKinds } from './choices.js';
import { date } from './date.js';
import { dictionary } from './dictionary.js';
import { array, set, tuple } from './lists.js';
import { numberKinds } from './numbers.js';
import { object } from './object.js';
import { string } from './string.js';
import { typedArrayKinds } from './typed-arrays.js';
import { union } from './union.js';
import { callable, unknown } from './unknown.js';

/** Programs had registered these names before they were built in, so a registered one wins. */
export const OPEN_NAMES: readonly string[] = ['literal', 'set', 'tuple', 'unknown'];

let kinds: Record<string, Kind> | undefined;

export function builtInKinds(): Record<string, Kind> {
  return (kinds ??= {
    ...numberKinds(),
    ...choiceKinds(),
    ...typedArrayKinds(),
    date,
    string: string(),
    shortString: string(255),
    function: callable,
    unknown,
    object,
    array,
    tuple,
    set,
    record: dictionary(false),
    map: dictionary(true),
    union,
  });
}

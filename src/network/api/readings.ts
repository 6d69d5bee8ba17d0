// What a piece of text may stand for. A schema cannot be asked what it wants, so it is offered each.
import { isBlob } from '../../core/values/kind.js';

/** A number or boolean, if the text is one. Digits that a number would round stay text. */
function toScalar(value: unknown): unknown {
  if (value === 'on' || value === null) return true;
  if (!/^(true|false|-?(0|[1-9]\d*)(\.\d+)?(e[+-]?\d+)?)$/.test(value as string)) return value;
  const scalar = JSON.parse(value as string);
  const limit = /e/.test(value as string) ? Infinity : Number.MAX_SAFE_INTEGER + 1;
  return Math.abs(scalar) < limit ? scalar : value;
}

/** The bigint or date that our client sends as this text. A time needs its zone. */
export function revive(value: unknown): unknown {
  if (typeof value !== 'string') return value;
  if (/^-?\d{1,1000}$/.test(value)) return BigInt(value);
  const day = /^(\d{4}-\d\d-\d\d)(T[\d:.]+(Z|[+-]\d\d:\d\d))?$/.exec(value)?.[1];
  // Engines read 30 February as a day in March.
  const isDate = day && new Date(day).toJSON()?.startsWith(day) && !isNaN(Date.parse(value));
  return isDate ? new Date(value) : value;
}

/** What a field may mean, the likeliest first. `undefined` leaves it out. */
export function readingsOf(values: unknown[], part: string): unknown[] {
  const texts = values.map((value) => value ?? '');
  const lists = [texts, values.map(toScalar), texts.map(revive)];
  if (values.length > 1) return lists;
  const [value] = values;
  // A browser sends a blank for an empty input, and our client for an empty list in a query.
  if (value === '') return ['', part === 'query' ? [] : texts, undefined, null];
  if (isBlob(value) && !value.size && !(value as File).name) return [undefined, value, texts];
  if (value === null) return [null, '', true, undefined, texts];
  const scalars = new Set([value, ...lists.map(([first]) => first)]);
  return [...scalars, ...lists];
}

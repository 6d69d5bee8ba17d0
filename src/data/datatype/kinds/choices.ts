// The datatypes that have a few fixed values.
import { showValue } from '../../../core/checks/check.js';
import type { Linked } from '../link.js';
import type { Kind, Node } from '../node.js';
import { toText } from './string.js';

function booleanFromText(text: string): boolean | undefined {
  if (text === 'true') return true;
  if (text === 'false') return false;
  const match = /^\s*(?:(true|yes|on|1)|false|no|off|0)\s*$/i.exec(text);
  return match ? match[1] !== undefined : undefined;
}

const boolean = (): Node<boolean> => ({
  expected: 'true or false',
  test: (x) => typeof x === 'boolean',
  source: (x) => `typeof ${x}=="boolean"`,
  write: (w, x) => w.byte(x ? 1 : 0),
  read: (r) => r.index(2) === 1,
  convert: (value) => (typeof value === 'string' ? (booleanFromText(value) ?? value) : value),
  repair: (value) => booleanFromText(toText(value) ?? ''),
  initial: () => false,
});

/** The values of an `enum` or a `literal`. */
export const choicesOf = ({ t, value, values }: Linked): readonly unknown[] =>
  t === 'literal' ? [value] : Array.isArray(values) ? values : [];

export const listOf = (values: readonly unknown[]): string =>
  `${values.slice(0, 20).map(showValue).join(', ')}${values.length > 20 ? ', …' : ''}`;

/** Finds the number or boolean among some values that a text spells. */
export function choiceFromText(values: readonly unknown[]): Node['convert'] {
  const spelt = values.filter((value) => typeof value === 'number' || typeof value === 'boolean');
  if (spelt.length === 0) return undefined;
  const byText = new Map(spelt.map((value) => [String(value), value]));
  return (value) => {
    if (typeof value !== 'string' || values.includes(value)) return value;
    const truth = booleanFromText(value);
    return byText.get(value.trim()) ?? (spelt.includes(truth!) ? truth : value);
  };
}

function choice(descriptor: Linked): Node {
  const values = [...choicesOf(descriptor)];
  const indexes = new Map(values.map((value, index) => [value, index]));
  const isShort = values.length <= 8;
  const loose = (value: unknown): unknown => toText(value)?.trim().toLowerCase();
  return {
    expected: `${descriptor.t === 'literal' ? '' : 'one of '}${listOf(values)}`,
    choices: values,
    test: (x) => indexes.has(x),
    source: (x, refer) =>
      isShort
        ? `(${values.map((value) => `${x}===${JSON.stringify(value)}`).join('||')})`
        : `${refer(indexes)}.has(${x})`,
    fault: () => 'invalid_value',
    write: (w, x) => w.varint(isShort ? values.indexOf(x) : indexes.get(x)!),
    read: (r) => values[r.index(values.length)],
    convert: choiceFromText(values),
    repair: (value) => values.find((each) => each !== null && loose(each) === loose(value)),
    initial: () => values[0],
  };
}

export const choiceKinds = (): Record<string, Kind> => ({
  boolean: ['', boolean],
  enum: ['values!', choice],
  literal: ['value!', choice],
});

import { Scope } from '../../xml/scope.js';
import { invalidSchema } from '../errors.js';
import { fault, type Fault, type XsdRule } from '../fault.js';
import type { SchemaSimpleType } from '../schema.js';
import type { ValueSpace } from './built-ins.js';
import type { Decimal } from './decimal.js';
import type { Pattern } from './pattern.js';
import { NORMALIZERS } from './white-space.js';

export type Facet = (value: unknown, text: string) => Fault | undefined;
type Comparison = readonly [XsdRule & keyof SchemaSimpleType, (order: number) => boolean];

const LENGTHS: readonly Comparison[] = [
  ['length', (order) => order === 0],
  ['minLength', (order) => order >= 0],
  ['maxLength', (order) => order <= 0],
];
export const BOUNDS: readonly Comparison[] = [
  ['minInclusive', (order: number): boolean => order >= 0],
  ['maxInclusive', (order: number): boolean => order <= 0],
  ['minExclusive', (order: number): boolean => order > 0],
  ['maxExclusive', (order: number): boolean => order < 0],
];
export const DIGITS = [
  ['fractionDigits', ({ fraction }: Decimal): number => fraction.length],
  ['totalDigits', ({ whole, fraction }: Decimal): number => whole.length + fraction.length],
] as const;
const MOST_VALUES_SHOWN = 20;

/** JSON from other tools has `null` or `''` for a facet that is not set. */
export const isSet = <T>(value: T): value is NonNullable<T> => value != null && value !== '';

export function toCount(value: unknown, name: string, place: string): number {
  if (/^\s*(\+?\d+|-0+)\s*$/.test(String(value)) || (Number.isInteger(value) && Number(value) > 0))
    return Math.abs(Number(value));
  throw invalidSchema(`${place}: ${name} must be a whole number, 0 or more, got ${String(value)}`);
}

/** Some names for a message. */
export function listed(names: readonly string[]): string {
  return (
    names.slice(0, MOST_VALUES_SHOWN).join(', ') + (names.length > MOST_VALUES_SHOWN ? ', …' : '')
  );
}

/** The checks of a type's facets, in the order in which their faults are told. */
export function facetsOf(
  source: SchemaSimpleType,
  space: ValueSpace,
  patterns: readonly Pattern[],
  place: string,
): Facet[] {
  const facets: Facet[] = [];
  const misfit = (name: string) => invalidSchema(`${place}: ${name} does not apply to its type`);
  const scope = new Scope(source.prefixes);
  const literal = (name: string, written: string | number) => {
    const value = space.parse(NORMALIZERS[space.whiteSpace ?? 'collapse'](String(written)), scope);
    if (value !== undefined) return value;
    throw invalidSchema(`${place}: ${name} must be ${space.expected}, got ${written}`);
  };

  const { values } = source;
  if (values?.length) {
    const keys = new Set(values.map((value) => space.key(literal('an enumeration value', value))));
    facets.push((value) =>
      keys.has(space.key(value)) ? undefined : fault('enumeration', listed(values)),
    );
  }
  for (const [name, holds] of LENGTHS) {
    if (!isSet(source[name])) continue;
    if (!space.size) throw misfit(name);
    const limit = toCount(source[name], name, place);
    facets.push((value) =>
      holds((space.size!(value) ?? limit) - limit) ? undefined : fault(name, limit),
    );
  }
  for (const pattern of patterns) {
    facets.push((_, text) =>
      pattern.matches(text) ? undefined : fault('pattern', pattern.source),
    );
  }
  for (const [name, holds] of BOUNDS) {
    const written = source[name] as string | number | undefined;
    if (!isSet(written)) continue;
    if (!space.compare) throw misfit(name);
    const bound = literal(name, written);
    facets.push((value) =>
      holds(space.compare!(value, bound)) ? undefined : fault(name, written),
    );
  }
  for (const [name, count] of DIGITS) {
    if (!isSet(source[name])) continue;
    if (!space.isDecimal) throw misfit(name);
    const limit = toCount(source[name], name, place);
    facets.push((value) => (count(value as Decimal) <= limit ? undefined : fault(name, limit)));
  }
  return facets;
}

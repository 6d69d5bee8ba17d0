import { NOT_XML } from '../../../core/syntax/markup.js';
import { invalidSchema, unsupported } from '../errors.js';
import { fault, type Fault, type XsdRule } from '../fault.js';
import type { SchemaSimpleType } from '../schema.js';
import { BUILT_INS, UNSUPPORTED_TYPES, type ValueSpace } from './built-ins.js';
import type { Decimal } from './decimal.js';
import { compilePattern } from './pattern.js';

/** A type of text values, with its facets. */
export interface SimpleType {
  /** The built-in type, `list` or `union`. */
  readonly base: string;
  readonly source: SchemaSimpleType;
  /** The first rule that some text breaks. */
  check(text: string): Fault | undefined;
  /** Whether two texts are one value, as `1.0` and `1` are for decimals. */
  equals(a: string, b: string): boolean;
}

/** Compiled patterns by their source. An ISO 20022 schema has each of a few in hundreds of places. */
export type PatternCache = Map<string, (text: string) => boolean>;

type Facet = (value: unknown, text: string) => Fault | undefined;
type Comparison = readonly [XsdRule & keyof SchemaSimpleType, (order: number) => boolean];

const LENGTHS: readonly Comparison[] = [
  ['length', (order) => order === 0],
  ['minLength', (order) => order >= 0],
  ['maxLength', (order) => order <= 0],
];
const BOUNDS: readonly Comparison[] = [
  ['minInclusive', (order) => order >= 0],
  ['maxInclusive', (order) => order <= 0],
  ['minExclusive', (order) => order > 0],
  ['maxExclusive', (order) => order < 0],
];
const DIGITS = [
  ['fractionDigits', ({ fraction }: Decimal) => fraction.length],
  ['totalDigits', ({ whole, fraction }: Decimal) => whole.length + fraction.length],
] as const;
const NORMALIZERS = {
  preserve: (text: string): string => text,
  replace: (text: string): string => text.replace(/[\t\n\r]/g, ' '),
  collapse: (text: string): string => text.replace(/[ \t\n\r]+/g, ' ').replace(/^ | $/g, ''),
};
const MOST_VALUES_SHOWN = 20;

export const { collapse } = NORMALIZERS;

/** JSON from other tools has `null` or `''` for a facet that is not set. */
export const isSet = <T>(value: T): value is NonNullable<T> => value != null && value !== '';

export function toCount(value: unknown, name: string, place: string): number {
  if (/^\s*\+?\d+\s*$/.test(String(value))) return Number(value);
  throw invalidSchema(`${place}: ${name} must be a whole number, 0 or more, got ${String(value)}`);
}

export function characterFault(text: string): Fault | undefined {
  const code = NOT_XML.exec(text)?.[0].charCodeAt(0);
  if (code === undefined) return undefined;
  return fault('character', `U+${code.toString(16).toUpperCase().padStart(4, '0')}`);
}

function baseOf(source: SchemaSimpleType, place: string): string {
  const name = String(source.dataType ?? '').replace(/^xsd?:/, '');
  if (UNSUPPORTED_TYPES.includes(name)) throw unsupported(`xs:${name}`, place);
  if (BUILT_INS.has(name) || source.itemType || source.memberTypes) return name;
  // A schema that was written by hand may say `Date`, `ISODate` or `number`.
  const plain = name
    .toLowerCase()
    .replace(/^iso/, '')
    .replace(/^number$/, 'decimal');
  const known = [...BUILT_INS.keys()].find(
    (key) => /^[a-z]/.test(key) && key.toLowerCase() === plain,
  );
  const isNumeric = [...BOUNDS, ...DIGITS].some(([facet]) => isSet(source[facet]));
  return known ?? (isNumeric ? 'decimal' : 'string');
}

function listOf(item: SimpleType): ValueSpace<string[]> {
  return {
    expected: `a list of ${item.source.typeName ?? item.base} values`,
    parse(text) {
      const items = text ? text.split(' ') : [];
      return items.some((each) => item.check(each)) ? undefined : items;
    },
    compare: (a, b) => (a.length === b.length && a.every((x, i) => item.equals(x, b[i])) ? 0 : NaN),
    size: (items) => items.length,
  };
}

function unionOf(members: SimpleType[]): ValueSpace<string> {
  const memberOf = (text: string) => members.find((member) => !member.check(text));
  return {
    expected: members.map(({ source, base }) => source.typeName ?? base).join(' or '),
    whiteSpace: 'preserve',
    parse: (text) => memberOf(text) && text,
    compare: (a, b) => (memberOf(a) === memberOf(b) && memberOf(a)?.equals(a, b) ? 0 : NaN),
  };
}

function* facetsOf(
  source: SchemaSimpleType,
  space: ValueSpace,
  place: string,
  patterns: PatternCache,
): Generator<Facet> {
  const facet =
    (
      rule: XsdRule,
      expected: string | number,
      holds: (...given: Parameters<Facet>) => boolean,
    ): Facet =>
    (value, text) =>
      holds(value, text) ? undefined : fault(rule, expected);
  const misfit = (name: string) => invalidSchema(`${place}: ${name} does not apply to its type`);
  const literal = (name: string, written: string | number) => {
    const value = space.parse(NORMALIZERS[space.whiteSpace ?? 'collapse'](String(written)));
    if (value !== undefined) return value;
    throw invalidSchema(`${place}: ${name} must be ${space.expected}, got ${written}`);
  };

  if (source.values?.length) {
    const values = source.values.map((value) => literal('an enumeration value', value));
    const more = values.length > MOST_VALUES_SHOWN ? ', …' : '';
    const shown = source.values.slice(0, MOST_VALUES_SHOWN).join(', ') + more;
    yield facet('enumeration', shown, (value) =>
      values.some((each) => space.compare(value, each) === 0),
    );
  }
  for (const [name, holds] of LENGTHS) {
    if (!isSet(source[name])) continue;
    if (!space.size) throw misfit(name);
    const limit = toCount(source[name], name, place);
    yield facet(name, limit, (value) => holds(space.size!(value) - limit));
  }
  for (const pattern of [source.pattern, ...(source.inheritedPatterns ?? [])].filter(isSet)) {
    const matches = patterns.get(pattern) ?? compilePattern(pattern, place);
    patterns.set(pattern, matches);
    yield facet('pattern', pattern, (_, text) => matches(text));
  }
  for (const [name, holds] of BOUNDS) {
    const written = source[name] as string | number | undefined;
    if (!isSet(written)) continue;
    if (space.size) throw misfit(name);
    const bound = literal(name, written);
    yield facet(name, written, (value) => holds(space.compare(value, bound)));
  }
  for (const [name, count] of DIGITS) {
    if (!isSet(source[name])) continue;
    if (!space.isDecimal) throw misfit(name);
    const limit = toCount(source[name], name, place);
    yield facet(name, limit, (value) => count(value as Decimal) <= limit);
  }
}

/** `place` starts the message of an error in the type itself. */
export function compileSimpleType(
  source: SchemaSimpleType,
  place: string,
  patterns: PatternCache,
): SimpleType {
  const compile = (part: SchemaSimpleType) => compileSimpleType(part, place, patterns);
  const base = baseOf(source, place);
  let space = BUILT_INS.get(base)!;
  if (source.itemType) space = listOf(compile(source.itemType));
  if (source.memberTypes) space = unionOf(source.memberTypes.map(compile));
  const whiteSpace = source.whiteSpace ?? space.whiteSpace ?? 'collapse';
  if (!Object.hasOwn(NORMALIZERS, whiteSpace)) {
    throw invalidSchema(`${place}: whiteSpace must be preserve, replace or collapse`);
  }
  const normalize = NORMALIZERS[whiteSpace];
  const facets = [...facetsOf(source, space, place, patterns)];
  return {
    base,
    source,
    check(written) {
      const text = normalize(written);
      const value = space.parse(text);
      let found = value === undefined ? fault('type', space.expected) : characterFault(text);
      if (!found && text !== written && space.badPadding?.test(written))
        found = fault('whiteSpace');
      for (let i = 0; !found && i < facets.length; i++) found = facets[i](value, text);
      return found;
    },
    equals(a, b) {
      const [x, y] = [a, b].map((text) => space.parse(normalize(text)));
      return x !== undefined && y !== undefined && space.compare(x, y) === 0;
    },
  };
}

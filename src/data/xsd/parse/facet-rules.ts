// The facets of a restriction must agree with one another, and be no wider than those of its base.
import { BUILT_INS } from '../values/built-ins.js';
import type { SimpleType } from '../values/simple-type.js';
import { NORMALIZERS } from '../values/white-space.js';
import type { XsdNode } from './source.js';
import type { FACETS } from './vocabulary.js';

type FacetName = (typeof FACETS)[number];
type Relation = readonly [low: FacetName, sign: '<' | '<=', high: FacetName];

/** What must hold among the facets that a type ends up with. */
const AMONG: readonly Relation[] = [
  ['minLength', '<=', 'maxLength'],
  ['minLength', '<=', 'length'],
  ['length', '<=', 'maxLength'],
  ['fractionDigits', '<=', 'totalDigits'],
  ['minInclusive', '<=', 'maxInclusive'],
  ['minInclusive', '<', 'maxExclusive'],
  ['minExclusive', '<', 'maxInclusive'],
  ['minExclusive', '<=', 'maxExclusive'],
];
/** What must hold between a facet of the base, on the left, and a new one. */
const RAISED: readonly Relation[] = [
  ['length', '<=', 'length'],
  ['minLength', '<=', 'minLength'],
  ['minInclusive', '<=', 'minInclusive'],
  ['minInclusive', '<=', 'minExclusive'],
  ['minExclusive', '<', 'minInclusive'],
  ['minExclusive', '<=', 'minExclusive'],
  ['minExclusive', '<', 'maxExclusive'],
  ['whiteSpace', '<=', 'whiteSpace'],
];
/** What must hold between a new facet, on the left, and one of the base. */
const LOWERED: readonly Relation[] = [
  ['length', '<=', 'length'],
  ['maxLength', '<=', 'maxLength'],
  ['totalDigits', '<=', 'totalDigits'],
  ['fractionDigits', '<=', 'fractionDigits'],
  ['maxInclusive', '<=', 'maxInclusive'],
  ['maxExclusive', '<=', 'maxInclusive'],
  ['maxInclusive', '<', 'maxExclusive'],
  ['maxExclusive', '<=', 'maxExclusive'],
  ['minExclusive', '<', 'maxExclusive'],
];
const EXCLUSIVE: readonly (readonly [FacetName, FacetName])[] = [
  ['minInclusive', 'minExclusive'],
  ['maxInclusive', 'maxExclusive'],
  ['length', 'minLength'],
  ['length', 'maxLength'],
];

/** A facet's value, also where the built-in type implies it. */
function valueOf(
  { source, space, base }: SimpleType,
  name: FacetName,
): string | number | undefined {
  if (name === 'whiteSpace') return source.whiteSpace ?? space.whiteSpace ?? 'collapse';
  const isWhole = space.isDecimal && BUILT_INS.has(base) && base !== 'decimal';
  return source[name] ?? (name === 'fractionDigits' && isWhole ? 0 : undefined);
}

export function checkFacets(
  step: XsdNode,
  { before, after, fixed }: { before: SimpleType; after: SimpleType; fixed: readonly string[] },
): void {
  const { space } = after;
  const compare = (name: FacetName, a: string | number, b: string | number) => {
    if (name === 'whiteSpace')
      return Object.keys(NORMALIZERS).indexOf(`${a}`) - Object.keys(NORMALIZERS).indexOf(`${b}`);
    if (typeof a === 'number') return a - Number(b);
    return space.compare!(space.parse(a, step.scope), space.parse(`${b}`, step.scope));
  };
  const isBroken = ([low, sign, high]: Relation, left: SimpleType, right: SimpleType) => {
    const [a, b] = [valueOf(left, low), valueOf(right, high)];
    if (a === undefined || b === undefined) return false;
    return sign === '<' ? compare(low, a, b) >= 0 : compare(low, a, b) > 0;
  };
  const show = (type: SimpleType, name: FacetName) => `${name} ${valueOf(type, name)}`;
  const refuseWider = (name: FacetName, old: FacetName) =>
    step
      .child(name)
      ?.forbid(`${show(after, name)} does not narrow the base's ${show(before, old)}`);

  for (const [a, b] of EXCLUSIVE) {
    const isRestated = a === 'length' && valueOf(before, b) === valueOf(after, b);
    if (step.child(a) && !isRestated) step.child(b)?.forbid(`${b} cannot stand beside ${a}`);
  }
  if (after.patterns[0]?.hasBareBracket)
    step.forbid(`the pattern ${after.source.pattern} needs \\[ for a [ in a class`);
  for (const rule of AMONG) {
    const [low, , high] = rule;
    if (isBroken(rule, after, after))
      (step.child(low) ?? step.child(high))?.forbid(
        `${show(after, low)} conflicts with ${show(after, high)}`,
      );
  }
  for (const rule of RAISED) if (isBroken(rule, before, after)) refuseWider(rule[2], rule[0]);
  for (const rule of LOWERED) if (isBroken(rule, after, before)) refuseWider(rule[0], rule[2]);
  for (const name of fixed as FacetName[]) {
    if (compare(name, valueOf(before, name)!, valueOf(after, name)!) !== 0)
      step.child(name)?.forbid(`the base's ${show(before, name)} is fixed`);
  }
  if (after.source.totalDigits === 0)
    step.child('totalDigits')?.forbid('totalDigits must be above 0');
  if (after.base === 'union')
    step.child('whiteSpace')?.forbid('whiteSpace does not apply to a union');
  for (const facet of step.children) {
    if (facet.tag !== 'enumeration') continue;
    const value = facet.required('value');
    const found =
      after.base === 'boolean'
        ? { message: 'is not for a boolean' }
        : before.check(value, facet.scope);
    if (found) facet.forbid(`the enumeration value "${value}" ${found.message}`);
  }
}

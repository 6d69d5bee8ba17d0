// Whether some content is a restriction of other content, by the rules of section 3.9.6 of XSD 1.0.
import type { SchemaElement } from '../schema.js';
import { allowsNamespace, includesWildcard } from '../wildcard.js';
import type { Members } from './ambiguity.js';
import { isAsStrict } from './attributes.js';
import type { Readers } from './complex-types.js';
import { isSameValue } from './declarations.js';
import { nameOf } from './elements.js';
import { asGroup, compose, isEmptiable, leavesOf, maxOf, minOf, rangeOf } from './particles.js';

const isWithin = ([min, max]: [number, number], base: SchemaElement): boolean =>
  min >= minOf(base) && max <= maxOf(base);
const occursWithin = (part: SchemaElement, base: SchemaElement): boolean =>
  isWithin([minOf(part), maxOf(part)], base);

export class RestrictionRules {
  constructor(
    private readonly readers: Readers,
    private readonly membersOf: Members,
  ) {}

  holds(content: SchemaElement, base: SchemaElement): boolean {
    if (leavesOf(content).length === 0) return isEmptiable(base);
    return this.restricts(this.simplified(content), this.simplified(base));
  }

  /** A part with each head as a choice of its substitutes, and without groups that change nothing. */
  private simplified(part: SchemaElement): SchemaElement {
    const { minOccurs, maxOccurs } = part;
    if (part.kind !== 'group') {
      const members = part.kind ? [part] : this.membersOf(part);
      if (members.length === 1) return part;
      // A group's members have no order, so all are taken in that of their declarations.
      const { components, elements: reader } = this.readers;
      const nodes = members.map((each) => this.originOf(each));
      const elements = components.all
        .filter((node) => nodes.includes(node))
        .map((node) => reader.declared(node));
      return { ...asGroup({ dataType: 'choice', elements }), minOccurs, maxOccurs };
    }
    const parts = part.elements!.filter(
      (each) => each.kind !== 'group' || leavesOf(each).length > 0,
    );
    const group = compose(
      part.dataType,
      parts.map((each) => this.simplified(each)),
    );
    const isPointless = group.elements!.length === 1 && minOccurs === 1 && maxOccurs === 1;
    return isPointless ? group.elements![0] : { ...asGroup(group), minOccurs, maxOccurs };
  }

  private originOf(element: SchemaElement) {
    const { elements, components } = this.readers;
    return (
      elements.origins.get(element) ?? components.get('element', element.namespace!, element.name)!
    );
  }

  private restricts(part: SchemaElement, base: SchemaElement): boolean {
    if (base.kind === 'any') return this.fitsWildcard(part, base);
    if (!base.kind) return !part.kind && this.restrictsElement(part, base);
    if (!part.kind)
      return this.restricts(asGroup({ dataType: base.dataType, elements: [part] }), base);
    if (part.kind === 'any') return false;
    const [parts, bases] = [part.elements!, base.elements!];
    if (part.dataType === base.dataType)
      return occursWithin(part, base) && this.mapsInOrder(parts, bases, base.dataType === 'choice');
    if (part.dataType !== 'sequence') return false;
    const matches = parts.map((each) => bases.find((other) => this.restricts(each, other)));
    if (matches.includes(undefined)) return false;
    if (base.dataType === 'choice')
      return isWithin([minOf(part) * parts.length, maxOf(part) * parts.length], base);
    const isComplete = bases.every((other) => matches.includes(other) || isEmptiable(other));
    return occursWithin(part, base) && new Set(matches).size === parts.length && isComplete;
  }

  private mapsInOrder(
    parts: SchemaElement[],
    bases: SchemaElement[],
    maySkipAny: boolean,
  ): boolean {
    let done = 0;
    for (const base of bases) {
      if (done < parts.length && this.restricts(parts[done], base)) done++;
      else if (!maySkipAny && !isEmptiable(base)) return false;
    }
    return done === parts.length;
  }

  private fitsWildcard(part: SchemaElement, base: SchemaElement): boolean {
    const wide = base.wildcard!;
    const fits = ({ wildcard, namespace = '' }: SchemaElement) =>
      wildcard
        ? includesWildcard(wide, wildcard) && isAsStrict(wildcard, wide)
        : allowsNamespace(wide, namespace);
    return isWithin(rangeOf(part), base) && leavesOf({ elements: [part] }).every(fits);
  }

  private restrictsElement(part: SchemaElement, base: SchemaElement): boolean {
    if (nameOf(part) !== nameOf(base) || !occursWithin(part, base)) return false;
    const { table, simpleTypes } = this.readers;
    const [node, old] = [this.originOf(part), this.originOf(base)];
    const blocksAsMuch = ['extension', 'restriction', 'substitution'].every(
      (method) => node.lists('block', method) || !old.lists('block', method),
    );
    const type = table.lookUp(part.typeRef!);
    const isFixedAlike =
      base.fixed === undefined ||
      isSameValue(type.elements ? undefined : simpleTypes.compile(type, node), part, base);
    const isNarrower = table.isDerived(part.typeRef!, base.typeRef!, ['extension']);
    return blocksAsMuch && isFixedAlike && isNarrower && (base.nillable || !part.nillable);
  }
}

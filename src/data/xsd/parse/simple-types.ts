import type { SchemaSimpleType } from '../schema.js';
import { toCount } from '../values/facets.js';
import { SimpleType, type PatternCache } from '../values/simple-type.js';
import type { Components } from './components.js';
import { checkFacets } from './facet-rules.js';
import type { XsdNode } from './source.js';
import type { TypeTable } from './type-table.js';
import { FACETS } from './vocabulary.js';

const holdsList = (type: SchemaSimpleType): boolean =>
  Boolean(type.itemType ?? type.memberTypes?.some(holdsList));

/** Turns each chain of restrictions into one set of facets. */
export class SimpleTypes {
  private readonly patterns: PatternCache = new Map();
  private readonly compiled = new Map<SchemaSimpleType, SimpleType>();
  /** The facets that a type's restrictions may not change, by its `typeId`. */
  private readonly fixedFacets = new Map<string | undefined, readonly string[]>();

  constructor(
    private readonly components: Components,
    private readonly table: TypeTable,
  ) {}

  /** The type that a node names in an attribute, or holds. */
  of(node: XsdNode, attribute: string): SchemaSimpleType {
    const inline = node.child('simpleType');
    if (inline && node.attributes[attribute] !== undefined)
      node.forbid(`xs:${node.tag} cannot have both ${attribute} and a type of its own`);
    return inline ? this.table.read(inline) : this.named(node, node.required(attribute));
  }

  /** A fault in the type is refused with the place of `node`. */
  compile(type: SchemaSimpleType, node: XsdNode): SimpleType {
    if (!this.compiled.has(type))
      this.compiled.set(type, new SimpleType(type, node.place, this.patterns));
    return this.compiled.get(type)!;
  }

  derive(node: XsdNode): SchemaSimpleType {
    const step = node.child('restriction', 'list', 'union');
    if (!step) throw node.invalid('xs:simpleType needs a restriction, list or union');
    if (step.tag === 'restriction') {
      const base = this.of(step, 'base');
      if (base.typeId === 'xs:anySimpleType') step.forbid('xs:anySimpleType cannot be restricted');
      this.table.checkFinal(step, base, 'restriction');
      return this.restrict(base, step, node);
    }
    const base = 'xs:anySimpleType';
    if (step.tag === 'list') {
      const itemType = this.of(step, 'itemType');
      if (holdsList(itemType)) step.forbid('the items of a list cannot be lists');
      this.table.checkFinal(step, itemType, 'list');
      return { dataType: 'list', itemType, base };
    }
    const named = step.attributes.memberTypes?.split(' ').filter(Boolean) ?? [];
    const memberTypes = [
      ...named.map((name) => this.named(step, name)),
      ...step.children.map((child) => this.table.read(child)),
    ];
    if (memberTypes.length === 0) step.forbid('xs:union needs a member');
    for (const member of memberTypes) this.table.checkFinal(step, member, 'union');
    return { dataType: 'union', memberTypes, base };
  }

  /** Adds the facets of an `xs:restriction` to those of its base, for the type that `owner` defines. */
  restrict(base: SchemaSimpleType, step: XsdNode, owner: XsdNode): SchemaSimpleType {
    const type = { ...base, base: base.typeId };
    const nodesOf = (name: string) => step.children.filter(({ tag }) => tag === name);
    const fixed = [...(this.fixedFacets.get(base.typeId) ?? [])];
    const inherited = [...fixed];
    for (const name of FACETS) {
      const facet = step.child(name);
      if (!facet) continue;
      const value = facet.required('value').trim();
      if (!value) throw facet.invalid(`${name} needs a value`);
      Object.assign(type, {
        [name]: /length|digits/i.test(name) ? toCount(value, name, facet.place) : value,
      });
      if (facet.flag('fixed')) fixed.push(name);
    }
    this.fixedFacets.set(this.table.idOf(owner), fixed);

    const enumerations = nodesOf('enumeration');
    const before = this.compile(base, step);
    if (enumerations.length > 0) type.values = enumerations.map((facet) => facet.required('value'));
    if (enumerations.length > 0 && before.hasQNames) this.readQNames(type, enumerations);
    const patterns = nodesOf('pattern').map((facet) => facet.required('value'));
    if (patterns.length > 0) {
      if (base.pattern) type.inheritedPatterns = [base.pattern, ...(base.inheritedPatterns ?? [])];
      type.pattern = patterns.join('|') || '()';
    }
    if (step.children.some(({ tag }) => !/^(simpleType|a)/.test(tag)))
      checkFacets(step, { before, after: this.compile(type, step), fixed: inherited });
    return type;
  }

  private readQNames(type: SchemaSimpleType, enumerations: XsdNode[]): void {
    const prefixes = enumerations.map((facet) => facet.prefixesIn([facet.required('value')]));
    type.prefixes = Object.fromEntries(prefixes.flatMap((each) => Object.entries(each)));
    if (type.dataType !== 'NOTATION') return;
    for (const facet of enumerations)
      this.components.find('notation', facet, facet.required('value').trim());
  }

  private named(from: XsdNode, written: string): SchemaSimpleType {
    const id = this.table.idNamed(from, written);
    if (!this.table.isSimple(id)) throw from.invalid(`${written} must be a simple type`);
    return this.table.lookUp(id);
  }
}

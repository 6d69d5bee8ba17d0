import { ANY_TYPE_ID } from '../derivation.js';
import { unsupported } from '../errors.js';
import type { SchemaElement, SchemaType } from '../schema.js';
import type { AttributeReader } from './attributes.js';
import type { Components } from './components.js';
import { readWildcard } from './declarations.js';
import { methodsIn, type ElementReader } from './elements.js';
import { asGroup, compose, holdsAll, isEmptiable, leavesOf, maxOf, occursOf } from './particles.js';
import type { SimpleTypes } from './simple-types.js';
import type { XsdNode } from './source.js';
import type { TypeTable } from './type-table.js';

// Groups that hold one another twice can multiply without end.
const MOST_PARTS = 1_000_000;

export interface Readers {
  readonly components: Components;
  readonly table: TypeTable;
  readonly simpleTypes: SimpleTypes;
  readonly attributes: AttributeReader;
  readonly elements: ElementReader;
}

const isEmpty = (type: SchemaType): boolean => leavesOf(type).length === 0;

/** Reads complex types, each with all that it inherits. */
export class ComplexTypes {
  private parts = 0;

  constructor(private readonly readers: Readers) {}

  derive(node: XsdNode): SchemaType {
    const type = this.contentOf(node);
    type.isAbstractType = node.flag('abstract') || undefined;
    type.typeBlock = methodsIn(node, 'block');
    return type;
  }

  /** The content of a named group. */
  group(node: XsdNode): SchemaType {
    const parts = this.readers.components.follow(node, () => this.ownParts(node));
    if (parts.length === 0) node.forbid('xs:group needs a sequence, choice or all');
    return compose('sequence', parts);
  }

  private contentOf(node: XsdNode): SchemaType {
    const { table, attributes } = this.readers;
    const content = node.child('simpleContent', 'complexContent');
    const mixed =
      (content?.attributes.mixed === undefined ? node : content).flag('mixed') || undefined;
    if (!content)
      return { ...compose('sequence', this.ownParts(node)), ...attributes.read(node), mixed };
    const step = content.child('extension', 'restriction');
    if (!step || node.children.length > 1)
      throw content.invalid(
        `xs:${content.tag} must stand alone, and hold an extension or restriction`,
      );
    const base = table.lookUp(table.idNamed(step, step.required('base')));
    table.checkFinal(step, base, step.tag);
    const isExtension = step.tag === 'extension';
    let type;
    if (content.tag === 'simpleContent') type = this.simpleContent(step, base, node);
    else {
      if (table.isSimple(base.typeId!))
        step.forbid('xs:complexContent needs a complex type as its base');
      type = isExtension ? this.extended(step, base, mixed) : this.restricted(step, base, mixed);
    }
    return {
      ...type,
      ...attributes.read(step, base),
      base: base.typeId,
      isExtension: isExtension || undefined,
    };
  }

  private simpleContent(step: XsdNode, base: SchemaType, owner: XsdNode): SchemaType {
    const { table, simpleTypes } = this.readers;
    const inline = step.child('simpleType');
    const mayBecomeText = inline && base.mixed && isEmptiable(asGroup(base));
    if (base.elements && !mayBecomeText)
      throw step.invalid('the base of xs:simpleContent cannot hold elements');
    if (step.tag === 'extension') return base;
    if (table.isSimple(base.typeId!))
      step.forbid('a simple type can only be extended in xs:simpleContent');
    const value = inline ? table.read(inline) : base;
    if (inline && !base.elements && !this.restrictsText(value, base))
      inline.forbid("the type of the text must restrict that of the base's");
    return simpleTypes.restrict(value, step, owner);
  }

  private restrictsText(value: SchemaType, base: SchemaType): boolean {
    const { table } = this.readers;
    let text = base;
    while (!table.isSimple(text.typeId!) && text.base) text = table.lookUp(text.base);
    return table.isDerived(value.typeId!, text.typeId!);
  }

  private extended(step: XsdNode, base: SchemaType, mixed: true | undefined): SchemaType {
    const parts = this.ownParts(step);
    const own = compose('sequence', parts);
    if (!base.elements) {
      if (!isEmpty(own)) throw step.invalid('a type with simple content cannot gain elements');
      return base;
    }
    const [addsNothing, inheritsNothing] = [isEmpty(own) && !mixed, isEmpty(base) && !base.mixed];
    if (!addsNothing && !inheritsNothing && mixed !== base.mixed)
      step.forbid('an extension must be mixed if its base is, and only then');
    if (!isEmpty(own) && !isEmpty(base) && (holdsAll(own) || holdsAll(base)))
      step.forbid('xs:all cannot be joined with other content');
    return { ...compose('sequence', [asGroup(base), ...parts]), mixed: mixed ?? base.mixed };
  }

  private restricted(step: XsdNode, base: SchemaType, mixed: true | undefined): SchemaType {
    const own = compose('sequence', this.ownParts(step));
    if (base.typeId === ANY_TYPE_ID) return { ...own, mixed };
    if (!base.elements) {
      step.forbid('a type with simple content must be restricted in xs:simpleContent');
      return base;
    }
    if (mixed && !base.mixed) step.forbid('a restriction cannot be mixed unless its base is');
    if (isEmpty(own) ? !isEmptiable(asGroup(base)) : isEmpty(base))
      step.forbid(isEmpty(own) ? 'the base cannot be empty' : 'the base holds no elements');
    return { ...own, mixed };
  }

  private ownParts(owner: XsdNode): SchemaElement[] {
    const node = owner.child('sequence', 'choice', 'all', 'group');
    return node ? [this.particle(node)] : [];
  }

  private particle(node: XsdNode): SchemaElement {
    if (++this.parts > MOST_PARTS)
      throw unsupported(`a schema of over ${MOST_PARTS} parts`, node.place);
    const { components, elements } = this.readers;
    if (node.tag === 'element') return elements.particle(node);
    if (node.tag === 'any')
      return { name: 'any', kind: 'any', ...occursOf(node), wildcard: readWildcard(node) };
    const model =
      node.tag === 'group' ? components.find('group', node, node.required('ref')) : undefined;
    const content = model
      ? this.group(model)
      : compose(
          node.tag,
          node.children.map((child) => this.particle(child)),
        );
    const group = { ...asGroup(content), ...occursOf(node) };
    if (node.tag === 'all' || model?.child('all')) {
      const isNested = node.parent!.tag === 'sequence' || node.parent!.tag === 'choice';
      if (isNested || maxOf(group) !== 1)
        node.forbid('xs:all must be the whole content, and occur once');
      if (group.elements!.some((part) => maxOf(part) > 1))
        node.forbid('the elements of xs:all cannot repeat');
    }
    return group;
  }
}

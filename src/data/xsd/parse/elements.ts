import { append } from '../../../core/values/lists.js';
import { expandedName } from '../../xml/names.js';
import { ANY_TYPE_ID, ancestry } from '../derivation.js';
import type { SchemaDerivation, SchemaElement } from '../schema.js';
import type { Components } from './components.js';
import { Constraints } from './constraints.js';
import { declaredNamespace, readValueConstraint } from './declarations.js';
import { asGroup, isEmptiable, occursOf } from './particles.js';
import type { SimpleTypes } from './simple-types.js';
import type { XsdNode } from './source.js';
import type { TypeTable } from './type-table.js';

const DERIVATIONS = ['extension', 'restriction'] as const;

export const nameOf = ({ name, namespace = '' }: SchemaElement): string =>
  expandedName({ namespace, name });

/** The ways of deriving that a node's `block` or `final` lists. */
export function methodsIn(
  node: XsdNode,
  attribute: 'block' | 'final',
): SchemaDerivation[] | undefined {
  if (!node.methods(attribute)) return undefined;
  const methods = DERIVATIONS.filter((method) => node.lists(attribute, method));
  return methods.length > 0 ? methods : undefined;
}

/** Reads the declarations of elements. Each has a `typeRef`, since its type may hold the element itself. */
export class ElementReader {
  /** For each head, the elements that may stand for it. It is filled by `finish`. */
  readonly substitutes = new Map<string, SchemaElement[]>();
  readonly declarations = new Map<XsdNode, SchemaElement>();
  /** The declaration of each element in some content. */
  readonly origins = new Map<SchemaElement, XsdNode>();
  private readonly heads = new Map<XsdNode, XsdNode>();
  private readonly headNodes: Set<XsdNode>;
  private readonly constraints = new Constraints();

  constructor(
    private readonly components: Components,
    private readonly table: TypeTable,
    private readonly simpleTypes: SimpleTypes,
  ) {
    for (const node of components.all) {
      const head = node.attributes.substitutionGroup;
      if (head !== undefined) this.heads.set(node, components.find('element', node, head));
    }
    this.headNodes = new Set(this.heads.values());
  }

  /** A declaration or a reference, as a part of some content. */
  particle(use: XsdNode): SchemaElement {
    const { ref } = use.attributes;
    const node = ref === undefined ? use : this.components.find('element', use, ref);
    const particle = { ...this.declared(node), ...occursOf(use) };
    particle.description = use.description ?? node.description;
    this.origins.set(particle, node);
    return particle;
  }

  declared(node: XsdNode): SchemaElement {
    let element = this.declarations.get(node);
    if (element) return element;
    const typeRef = this.typeOf(node);
    const hasValue = node.attributes.default !== undefined || node.attributes.fixed !== undefined;
    element = {
      name: node.required('name'),
      namespace: declaredNamespace(node),
      minOccurs: 1,
      maxOccurs: 1,
      typeRef,
      nillable: node.flag('nillable') || undefined,
      abstract: (node.isGlobal && node.flag('abstract')) || undefined,
      hasSubstitutes: this.headNodes.has(node) || undefined,
      block: methodsIn(node, 'block'),
      constraints: this.constraints.read(node),
      description: node.description,
      ...(hasValue && readValueConstraint(node, () => this.valueTypeOf(node, typeRef))),
    };
    this.declarations.set(node, element);
    return element;
  }

  /** Makes the checks that need every type to have been read. */
  finish(): void {
    this.constraints.finish();
    for (const [node, element] of this.declarations) {
      if ((element.fixed ?? element.default) === undefined) continue;
      const type = this.table.lookUp(element.typeRef!);
      if (type.elements && !(type.mixed && isEmptiable(asGroup(type))))
        node.forbid(`${element.name} holds elements, so it cannot have a default or a fixed value`);
    }
    for (const [node, head] of this.heads) {
      const member = this.declared(node);
      if (
        !this.table.isDerived(
          member.typeRef!,
          this.declared(head).typeRef!,
          methodsIn(head, 'final'),
        )
      )
        node.forbid(
          `the type of ${member.name} must be derived from that of ${head.attributes.name}, in a way that is not final`,
        );
      for (let above: XsdNode | undefined = head; above; above = this.heads.get(above)) {
        if (this.maySubstitute(member, above))
          append(this.substitutes, nameOf(this.declared(above)), member);
      }
    }
  }

  private maySubstitute(member: SchemaElement, node: XsdNode): boolean {
    if (member.abstract || node.lists('block', 'substitution')) return false;
    const head = this.declared(node);
    const line = ancestry(this.table.lookUp(member.typeRef!), this.table.lookUp);
    const above = line.slice(1, line.findIndex(({ typeId }) => typeId === head.typeRef) + 1);
    const blocked = [...(head.block ?? []), ...above.flatMap(({ typeBlock = [] }) => typeBlock)];
    return blocked.length === 0 || this.table.isDerived(member.typeRef!, head.typeRef!, blocked);
  }

  private typeOf(node: XsdNode): string {
    const { type, name } = node.attributes;
    const inline = node.child('simpleType', 'complexType');
    if (type !== undefined && inline) throw node.invalid(`${name} has two types`);
    const head = this.heads.get(node);
    const inherited = head && this.components.follow(node, () => this.declared(head).typeRef);
    if (inline) return this.table.idOf(inline);
    return type === undefined ? (inherited ?? ANY_TYPE_ID) : this.table.idNamed(node, type);
  }

  /** The type of an element's text. One with element content may be in the middle of being read. */
  private valueTypeOf(node: XsdNode, id: string) {
    const hasText = this.table.isSimple(id) || this.table.nodes.get(id)?.child('simpleContent');
    return hasText ? this.simpleTypes.compile(this.table.lookUp(id), node) : undefined;
  }
}

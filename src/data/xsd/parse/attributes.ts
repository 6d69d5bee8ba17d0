import { XSI_NAMESPACE } from '../../xml/names.js';
import type { SchemaAttribute, SchemaType, SchemaWildcard } from '../schema.js';
import { allowsNamespace, combineWildcards, includesWildcard } from '../wildcard.js';
import type { Components } from './components.js';
import {
  declaredNamespace,
  isSameValue,
  readValueConstraint,
  readWildcard,
} from './declarations.js';
import type { SimpleTypes } from './simple-types.js';
import type { XsdNode } from './source.js';
import type { TypeTable } from './type-table.js';

type Attributes = Pick<SchemaType, 'attributes' | 'anyAttribute'>;

const STRICTNESS = ['skip', 'lax', 'strict'];

const keyOf = ({ namespace = '', name }: SchemaAttribute) => `{${namespace}}${name}`;

export const isAsStrict = (wildcard: SchemaWildcard, base: SchemaWildcard): boolean =>
  STRICTNESS.indexOf(wildcard.processContents ?? 'skip') >=
  STRICTNESS.indexOf(base.processContents ?? 'skip');

/** Reads the attributes of types, through references and groups. Each has a `typeRef`. */
export class AttributeReader {
  private readonly uses = new Map<XsdNode, SchemaAttribute>();

  constructor(
    private readonly components: Components,
    private readonly table: TypeTable,
    private readonly simpleTypes: SimpleTypes,
  ) {}

  /** The attributes of a type or group, or of an extension or restriction with those of its base. */
  read(owner: XsdNode, base: Attributes = {}): Attributes {
    const isExtension = owner.tag === 'extension';
    if (!owner.children.some(({ tag }) => tag.startsWith('attribute') || tag === 'anyAttribute'))
      return {
        attributes: base.attributes,
        anyAttribute: isExtension ? base.anyAttribute : undefined,
      };
    const { own, prohibited, wildcard } = this.collect(owner);
    const anyAttribute = isExtension
      ? combineWildcards('either', wildcard, base.anyAttribute)
      : wildcard;
    if (anyAttribute?.notNamespaces?.length && !anyAttribute.notNamespaces.includes(''))
      owner.forbid("XSD 1.0 cannot join this xs:anyAttribute with the base's");

    const byName = new Map(base.attributes?.map((attribute) => [keyOf(attribute), attribute]));
    if (!isExtension) for (const key of prohibited) byName.delete(key);
    for (const [key, [attribute, node]] of own) {
      if (isExtension && byName.has(key) && byName.get(key) !== attribute)
        node.forbid(`the base already has the attribute ${attribute.name}`);
      byName.set(key, attribute);
    }
    const attributes = [...byName.values()];
    const ids = attributes.filter(({ typeRef }) => this.table.lookUp(typeRef!).dataType === 'ID');
    if (ids.length > 1) owner.forbid(`only one of ${ids[0].name} and ${ids[1].name} can be an ID`);
    const result = { attributes: attributes.length > 0 ? attributes : undefined, anyAttribute };
    if (owner.tag === 'restriction') this.checkNarrower(owner, result, base);
    return result;
  }

  /** Refuses attributes that allow what those of the base do not. */
  checkNarrower(
    owner: XsdNode,
    { attributes = [], anyAttribute }: Attributes,
    base: Attributes,
  ): void {
    const inherited = new Map(base.attributes?.map((attribute) => [keyOf(attribute), attribute]));
    for (const attribute of attributes) {
      const old = inherited.get(keyOf(attribute));
      inherited.delete(keyOf(attribute));
      const reason = old ? this.wideningOf(attribute, old, owner) : 'is not in the base';
      const isOpen =
        !old && base.anyAttribute && allowsNamespace(base.anyAttribute, attribute.namespace ?? '');
      if (reason && !isOpen) owner.forbid(`the attribute ${attribute.name} ${reason}`);
    }
    for (const { name, required } of inherited.values())
      if (required) owner.forbid(`the base requires the attribute ${name}`);
    if (!anyAttribute) return;
    if (
      !base.anyAttribute ||
      !includesWildcard(base.anyAttribute, anyAttribute) ||
      !isAsStrict(anyAttribute, base.anyAttribute)
    )
      owner.forbid('xs:anyAttribute allows more than the base does');
  }

  /** A declaration, or a reference to one. */
  attribute(use: XsdNode): SchemaAttribute {
    let attribute = this.uses.get(use);
    if (!attribute) {
      attribute = use.attributes.ref === undefined ? this.declared(use) : this.referred(use);
      if (use.attributes.default !== undefined && (use.attributes.use ?? 'optional') !== 'optional')
        use.forbid('an attribute with a default must be optional');
      this.uses.set(use, attribute);
    }
    return attribute;
  }

  private wideningOf(
    attribute: SchemaAttribute,
    old: SchemaAttribute,
    owner: XsdNode,
  ): string | undefined {
    if (attribute === old) return undefined;
    if (old.required && !attribute.required) return 'must stay required';
    if (!this.table.isDerived(attribute.typeRef!, old.typeRef!))
      return "needs a type that restricts the base's";
    const type = this.simpleTypes.compile(this.table.lookUp(old.typeRef!), owner);
    return old.fixed === undefined || isSameValue(type, attribute, old)
      ? undefined
      : `must stay fixed at ${old.fixed}`;
  }

  private collect(owner: XsdNode) {
    const own = new Map<string, [SchemaAttribute, XsdNode]>();
    const prohibited: string[] = [];
    const visited = new Set<XsdNode>();
    let wildcard: SchemaWildcard | undefined;
    const visit = (parent: XsdNode) => {
      if (visited.has(parent)) return;
      const any = parent.child('anyAttribute');
      wildcard = combineWildcards('both', wildcard, any && readWildcard(any));
      for (const node of parent.children) {
        if (node.tag === 'attributeGroup') {
          const group = this.components.find(node.tag, node, node.required('ref'));
          this.components.follow(group, () => visit(group));
        }
        if (node.tag !== 'attribute') continue;
        const attribute = this.attribute(node);
        const key = keyOf(attribute);
        if (node.attributes.use === 'prohibited') {
          if (parent === owner) prohibited.push(key);
          continue;
        }
        if (own.has(key)) node.forbid(`the attribute ${attribute.name} is declared twice`);
        own.set(key, [attribute, node]);
      }
      visited.add(parent);
    };
    visit(owner);
    return { own, prohibited, wildcard };
  }

  private declared(node: XsdNode): SchemaAttribute {
    const name = node.required('name');
    const namespace = declaredNamespace(node);
    if (name === 'xmlns' || namespace === XSI_NAMESPACE)
      node.forbid(`the attribute ${name} cannot be declared`);
    const isTyped = node.attributes.type !== undefined || node.children.length > 0;
    const type = isTyped
      ? this.simpleTypes.of(node, 'type')
      : this.table.lookUp('xs:anySimpleType');
    return {
      name,
      namespace: namespace || undefined,
      typeRef: type.typeId,
      required: node.attributes.use === 'required',
      ...readValueConstraint(node, () => this.simpleTypes.compile(type, node)),
      description: node.description,
    };
  }

  private referred(use: XsdNode): SchemaAttribute {
    const global = this.attribute(this.components.find('attribute', use, use.required('ref')));
    const type = () => this.simpleTypes.compile(this.table.lookUp(global.typeRef!), use);
    const own = readValueConstraint(use, type);
    if (own && global.fixed !== undefined && !isSameValue(type(), own, global))
      use.forbid(`${global.name} is fixed at ${global.fixed}`);
    const required = use.attributes.use === 'required';
    return { ...global, ...own, required, description: use.description ?? global.description };
  }
}

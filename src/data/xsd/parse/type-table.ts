import { BUILT_IN_TYPES, builtInNamed, isDerived } from '../derivation.js';
import type { SchemaDerivation, SchemaType } from '../schema.js';
import type { Components } from './components.js';
import type { XsdNode } from './source.js';

/** The types that have been read, each under its `typeId`. */
export class TypeTable {
  readonly nodes = new Map<string, XsdNode>();
  private readonly ids = new Map<XsdNode, string>();
  private readonly types = new Map<XsdNode, SchemaType>();

  constructor(
    private readonly components: Components,
    private readonly derive: (node: XsdNode) => SchemaType,
  ) {}

  /** A type's name, or that of its element, with a number if another type has it already. */
  idOf(node: XsdNode): string {
    let id = this.ids.get(node);
    if (id === undefined) {
      const wanted = (node.isGlobal ? node : node.parent!).attributes.name ?? 'type';
      id = this.nodes.has(wanted) ? `${wanted}#${this.nodes.size}` : wanted;
      this.ids.set(node, id);
      this.nodes.set(id, node);
    }
    return id;
  }

  /** Reads a type the first time that it is asked for. */
  read(node: XsdNode): SchemaType {
    let type = this.types.get(node);
    if (!type) {
      type = this.components.follow(node, () => this.derive(node));
      const isNamed = this.components.isCurrent(node);
      type.typeName = isNamed ? node.attributes.name : undefined;
      type.typeNamespace = isNamed ? node.file.namespace : undefined;
      type.typeId = this.idOf(node);
      this.types.set(node, type);
    }
    return type;
  }

  readonly lookUp = (id: string): SchemaType =>
    BUILT_IN_TYPES.get(id) ?? this.read(this.nodes.get(id)!);

  /** The `typeId` of the type that a name in `from` refers to. The type is not read yet. */
  idNamed(from: XsdNode, written: string): string {
    const { namespace, name } = from.resolve(written);
    return (
      builtInNamed(namespace, name)?.typeId ??
      this.idOf(this.components.find('type', from, written))
    );
  }

  isSimple(id: string): boolean {
    return this.nodes.has(id) ? this.nodes.get(id)!.tag === 'simpleType' : id !== 'xs:anyType';
  }

  isDerived(id: string, baseId: string, blocked?: readonly SchemaDerivation[]): boolean {
    return isDerived(this.lookUp(id), this.lookUp(baseId), { lookUp: this.lookUp, blocked });
  }

  /** Refuses to derive from a type in a way that its `final` lists. */
  checkFinal(from: XsdNode, { typeId, typeName }: SchemaType, method: string): void {
    const node = this.nodes.get(typeId!);
    if (
      node?.isGlobal &&
      node.lists('final', method) &&
      (method !== 'extension' || node.tag === 'complexType' || node.attributes.final === '#all')
    )
      from.forbid(`${typeName} is final, and allows no ${method}`);
  }
}

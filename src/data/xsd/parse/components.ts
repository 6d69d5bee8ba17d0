import { XSD_NAMESPACE, isSameName } from '../../xml/names.js';
import { isFileLink, type SchemaFiles } from './files.js';
import type { XsdNode } from './source.js';

const MAX_CHAIN = 200;

const kindOf = ({ tag }: XsdNode): string => (tag.endsWith('Type') ? 'type' : tag);

/** The global declaration that a node is part of. */
function ownerOf(node: XsdNode): XsdNode {
  return node.isGlobal || !node.parent ? node : ownerOf(node.parent);
}

/** The nodes in a redefinition that stand for what it replaces. */
function selfReferences(node: XsdNode): XsdNode[] {
  const own = { namespace: node.file.namespace, name: node.required('name') };
  const names = (each: XsdNode, written?: string) =>
    written && isSameName(each.resolve(written), own);
  if (kindOf(node) !== 'type')
    return node
      .descendants()
      .filter((each) => each.tag === node.tag && names(each, each.attributes.ref));
  const steps =
    node.tag === 'simpleType' ? node.children : node.children.flatMap(({ children }) => children);
  return steps.filter((step) => names(step, step.attributes.base));
}

/** The global declarations of a schema and of every file that it includes or imports. */
export class Components {
  /** Every declaration, with those that were redefined. */
  readonly all: XsdNode[] = [];
  /** The redefinitions of groups that do not hold the original, and so must restrict it. */
  readonly narrowed: XsdNode[] = [];
  private readonly byKind = new Map<string, Map<string, Map<string, XsdNode>>>();
  private readonly selfReferences = new Set<XsdNode>();
  private readonly following = new Set<XsdNode>();

  constructor(private readonly files: SchemaFiles) {
    for (const root of files.roots) {
      for (const node of root.children) if (!isFileLink(node)) this.declare(node);
    }
    this.redefineFrom(files.roots[0], new Set());
  }

  get(kind: string, namespace: string, name: string): XsdNode | undefined {
    return this.byKind.get(kind)?.get(namespace)?.get(name);
  }

  /** Whether a declaration is the one that its name stands for. */
  isCurrent(node: XsdNode): boolean {
    return this.get(kindOf(node), node.file.namespace, node.attributes.name ?? '') === node;
  }

  /** The declaration that a name in `from` refers to. */
  find(kind: string, from: XsdNode, written: string): XsdNode {
    if (this.selfReferences.has(from)) return ownerOf(from).original!;
    const { namespace, name } = from.resolve(written);
    const found = this.get(kind, namespace, name);
    const { file } = from;
    if (!found) {
      const link = this.files.missing.find((each) => each.namespace === namespace);
      if (link) throw link.node.invalid(link.reason);
      throw from.invalid(
        `the ${kind} ${written} is not declared${namespace && ` in ${namespace}`}`,
      );
    }
    if (
      namespace !== file.namespace &&
      namespace !== XSD_NAMESPACE &&
      !file.imported.has(namespace)
    )
      from.forbid(`${written} is in the namespace "${namespace}", which this file does not import`);
    return found;
  }

  /** Reads a declaration that is copied into its user, and so must not lead back to itself. */
  follow<T>(node: XsdNode, read: () => T): T {
    if (this.following.has(node))
      throw node.invalid(`${node.attributes.name} is defined by itself`);
    if (this.following.size > MAX_CHAIN)
      throw node.unsupported(`a chain of over ${MAX_CHAIN} definitions`);
    this.following.add(node);
    const result = read();
    this.following.delete(node);
    return result;
  }

  private tableOf(node: XsdNode): Map<string, XsdNode> {
    const { namespace } = node.file;
    const kind = this.byKind.get(kindOf(node)) ?? new Map<string, Map<string, XsdNode>>();
    const table = kind.get(namespace) ?? new Map<string, XsdNode>();
    this.byKind.set(kindOf(node), kind.set(namespace, table));
    return table;
  }

  private declare(node: XsdNode): void {
    const name = node.required('name');
    const table = this.tableOf(node);
    const earlier = table.get(name);
    // One file may be reached under two locations.
    if (earlier && (earlier.file === node.file || earlier.outline() !== node.outline()))
      throw node.invalid(`${name} is declared twice`);
    if (earlier) return;
    table.set(name, node);
    this.all.push(node);
  }

  /** Applies the redefinitions in the files that a file names, and then its own. */
  private redefineFrom(root: XsdNode, visited: Set<XsdNode>): void {
    visited.add(root);
    for (const link of root.children.filter(isFileLink)) {
      const target = this.files.targets.get(link);
      if (target && !visited.has(target)) this.redefineFrom(target, visited);
      for (const node of link.children) this.redefine(node);
    }
  }

  private redefine(node: XsdNode): void {
    const name = node.required('name');
    const original = this.tableOf(node).get(name);
    if (!original) {
      const link = this.files.missing.find((each) => each.node === node.parent);
      throw node.invalid(link?.reason ?? `${name} is not in the file that is redefined`);
    }
    if (original.parent === node.parent) throw node.invalid(`${name} is redefined twice`);
    if (original.tag !== node.tag)
      throw node.invalid(`${name} must be redefined as an xs:${original.tag}`);
    const references = selfReferences(node);
    if (references.length > 1) throw references[1].invalid(`${name} may refer to itself only once`);
    const [reference] = references;
    if (!reference && kindOf(node) === 'type')
      throw node.invalid(`the new ${name} must be derived from the old`);
    if (!reference) this.narrowed.push(node);
    else {
      const { minOccurs = 1, maxOccurs = 1 } = reference.attributes;
      if (+minOccurs !== 1 || +maxOccurs !== 1)
        reference.forbid(`the old ${name} must occur just once`);
      this.selfReferences.add(reference);
    }
    node.original = original;
    this.tableOf(node).set(name, node);
    this.all.push(node);
  }
}

import { expandedName } from '../../xml/names.js';
import type { SchemaConstraint } from '../schema.js';
import { parseXPath } from '../xpath.js';
import type { XsdNode } from './source.js';

function readXPath(node: XsdNode): string {
  const text = node.required('xpath');
  const paths = parseXPath(text, (prefix) => node.scope.get(prefix));
  if (!paths || (node.tag === 'selector' && paths.some(({ attribute }) => attribute)))
    throw node.invalid(
      `"${text}" is not an XPath that an xs:${node.tag} may have, or its prefix is not declared`,
    );
  return text;
}

/** Reads `xs:unique`, `xs:key` and `xs:keyref`, whose names hold across the schema. */
export class Constraints {
  private readonly byName = new Map<string, [SchemaConstraint, XsdNode]>();

  read(element: XsdNode): SchemaConstraint[] | undefined {
    if (element.children.length === 0) return undefined;
    const nodes = element.children.filter(({ tag }) => !tag.endsWith('Type'));
    return nodes.length > 0 ? nodes.map((node) => this.constraint(node)) : undefined;
  }

  /** Checks each reference against its key. */
  finish(): void {
    for (const [{ refer, fields }, node] of this.byName.values()) {
      if (!refer) continue;
      const key = this.byName.get(refer)?.[0];
      if (!key || key.kind === 'keyref')
        throw node.invalid(`the key ${node.attributes.refer} is not declared`);
      if (key.fields.length !== fields.length)
        throw node.invalid('xs:keyref must have as many fields as its key');
    }
  }

  private constraint(node: XsdNode): SchemaConstraint {
    const selector = node.child('selector');
    const fields = node.children.filter(({ tag }) => tag === 'field');
    if (!selector || fields.length === 0)
      throw node.invalid(`xs:${node.tag} needs a selector and a field`);
    const prefixes = node.children.flatMap((child) =>
      Object.entries(child.prefixesIn([child.required('xpath')])),
    );
    const constraint: SchemaConstraint = {
      kind: node.tag as SchemaConstraint['kind'],
      name: expandedName({ namespace: node.file.namespace, name: node.required('name') }),
      selector: readXPath(selector),
      fields: fields.map(readXPath),
      refer: node.tag === 'keyref' ? expandedName(node.resolve(node.required('refer'))) : undefined,
      prefixes: Object.fromEntries(prefixes.filter(([prefix]) => prefix)),
    };
    if (this.byName.has(constraint.name)) node.forbid(`${node.attributes.name} is declared twice`);
    this.byName.set(constraint.name, [constraint, node]);
    return constraint;
  }
}

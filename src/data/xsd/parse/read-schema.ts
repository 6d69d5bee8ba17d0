import type { SchemaElement, SchemaType } from '../schema.js';
import { findAmbiguity, type Members } from './ambiguity.js';
import { AttributeReader } from './attributes.js';
import { ComplexTypes, type Readers } from './complex-types.js';
import { Components } from './components.js';
import { ElementReader, nameOf } from './elements.js';
import type { SchemaFiles } from './files.js';
import { asGroup, leavesOf } from './particles.js';
import { RestrictionRules } from './restriction.js';
import { SimpleTypes } from './simple-types.js';
import type { XsdNode } from './source.js';
import { TypeTable } from './type-table.js';

/** Refuses one name with two types in the same content. */
function checkConsistent(node: XsdNode, type: SchemaType, membersOf: Members): void {
  const seen = new Map<string, SchemaElement>();
  for (const leaf of leavesOf(type)) {
    for (const element of leaf.kind ? [] : membersOf(leaf)) {
      const other = seen.get(element.name);
      if (other && other.namespace === element.namespace && other.typeRef !== element.typeRef)
        node.forbid(`${element.name} has two different types in this content`);
      seen.set(element.name, element);
    }
  }
}

/** Reads and checks every declaration, whether or not anything uses it. */
export function readSchema(files: SchemaFiles, isStrict: boolean): Readers {
  const components = new Components(files);
  const table: TypeTable = new TypeTable(components, (node) =>
    node.tag === 'simpleType' ? simpleTypes.derive(node) : complexTypes.derive(node),
  );
  const simpleTypes = new SimpleTypes(components, table);
  const attributes = new AttributeReader(components, table, simpleTypes);
  const elements = new ElementReader(components, table, simpleTypes);
  const readers = { components, table, simpleTypes, attributes, elements };
  const complexTypes = new ComplexTypes(readers);

  // Named types choose their keys first.
  for (const node of components.all)
    if (node.tag.endsWith('Type') && components.isCurrent(node)) table.idOf(node);
  for (const node of components.all) {
    if (node.tag === 'element') elements.declared(node);
    else if (node.tag === 'attribute') attributes.attribute(node);
    else if (node.tag === 'attributeGroup') attributes.read(node);
    else if (node.tag === 'group') complexTypes.group(node);
    else if (node.tag !== 'notation') table.idOf(node);
    else if ((node.attributes.public ?? node.attributes.system) === undefined)
      node.forbid('xs:notation needs the attribute public or system');
  }
  // Reading a type adds those of its elements to the table.
  for (const node of table.nodes.values()) table.read(node);
  elements.finish();

  const membersOf: Members = (element) =>
    element.hasSubstitutes
      ? [element, ...(elements.substitutes.get(nameOf(element)) ?? [])]
      : [element];
  const rules = new RestrictionRules(readers, membersOf);
  for (const node of table.nodes.values()) {
    const type = table.read(node);
    if (!type.elements) continue;
    checkConsistent(node, type, membersOf);
    if (!isStrict) continue;
    const rival = findAmbiguity(asGroup(type), membersOf);
    if (rival)
      throw node.invalid(
        `the content is ambiguous: more than one part can take ${rival.kind ? 'an element' : rival.name}`,
      );
    const base =
      type.base && !type.isExtension && table.nodes.has(type.base) && table.lookUp(type.base);
    if (base && !rules.holds(asGroup(type), asGroup(base)))
      throw node.invalid(
        `the content is not a restriction of that of ${base.typeName ?? 'its base'}`,
      );
  }
  for (const node of components.narrowed) {
    const original = node.original!;
    if (node.tag === 'attributeGroup')
      attributes.checkNarrower(node, attributes.read(node), attributes.read(original));
    else if (!rules.holds(asGroup(complexTypes.group(node)), asGroup(complexTypes.group(original))))
      node.forbid(`the new ${node.attributes.name} must hold the old one, or restrict it`);
  }
  return readers;
}

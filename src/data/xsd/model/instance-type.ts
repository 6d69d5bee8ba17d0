// The type that an element has in a document, which its `xsi:type` may choose.
import { append } from '../../../core/values/lists.js';
import {
  XSD_NAMESPACE,
  XSI_NAMESPACE,
  expandedName,
  parseExpandedName,
  type QualifiedName,
} from '../../xml/names.js';
import { Scope } from '../../xml/scope.js';
import type { XmlTag } from '../../xml/tree.js';
import { ANY_TYPE_ID, ancestry, isDerived } from '../derivation.js';
import { fault, type Fault } from '../fault.js';
import type { SchemaType } from '../schema.js';
import { collapse } from '../values/white-space.js';
import type { Declaration, Model, Type } from './model.js';

/** What the prefixes in an element's values mean. A new element is written in the default namespace. */
export const scopeOf = ({ scope, namespace }: XmlTag): Scope =>
  scope ?? new Scope({ '': namespace });

/** The value of `xsi:type` or `xsi:nil`. */
export function xsiValue({ attributes }: XmlTag, name: 'type' | 'nil'): string | undefined {
  for (const each of attributes)
    if (each.name === name && each.namespace === XSI_NAMESPACE) return collapse(each.value);
  return undefined;
}

/** What stands for a declared type in the tree of types. JSON of version 1 does not say. */
function identityOf({ source, value, isMixed, anyAttribute, model }: Type): SchemaType {
  if (source.typeId || source.typeName) return source;
  const isOpen =
    isMixed && anyAttribute && source.elements?.length === 1 && source.elements[0].kind === 'any';
  const isPlain =
    value &&
    !Object.keys(source).some((key) =>
      /length|clusive|digits|pattern|values|attributes/i.test(key),
    );
  return model.lookUp(isOpen ? ANY_TYPE_ID : isPlain ? `xs:${value.base}` : '') ?? source;
}

function mayReplace(source: SchemaType, { type, source: element }: Declaration): boolean {
  const blocked = [...(element.block ?? []), ...(type.source.typeBlock ?? [])];
  return isDerived(source, identityOf(type), { lookUp: type.model.lookUp, blocked });
}

/** Whether a name is that of a type of version 1, whose namespace is not on record. */
function isOldName({ source, value }: Type, { namespace, name }: QualifiedName): boolean {
  const isBuiltIn = source.typeName === undefined;
  return (
    !source.typeId &&
    isBuiltIn === (namespace === XSD_NAMESPACE) &&
    name === (source.typeName ?? value?.base)
  );
}

/** The type that an `xsi:type` names, or why it cannot be used. An undeclared element may have any. */
export function namedType(
  model: Model,
  tag: XmlTag,
  written: string,
  declaration?: Declaration,
): Type | Fault {
  const name = scopeOf(tag).resolve(written);
  if (!name) return fault('derivation', 'a type, with a prefix that is declared');
  const typeId = model.typeIds.get(expandedName(name));
  const own = declaration?.type;
  if (own && ((typeId && typeId === own.source.typeId) || isOldName(own, name))) return own;
  if (typeId && (!declaration || mayReplace(model.lookUp(typeId)!, declaration)))
    return model.type(typeId);
  if (typeId) return fault('derivation', 'a type that may take the place of the declared one');
  return model.knowsTypes
    ? fault('derivation', 'a type of the schema')
    : fault('unsupported', 'xsi:type to name another type');
}

/** The type by which an element is edited. */
export function typeOf(
  tag: XmlTag | undefined,
  declaration: Declaration | undefined,
): Type | undefined {
  const written = tag && declaration && xsiValue(tag, 'type');
  const named = written && namedType(declaration.type.model, tag, written, declaration);
  return named && 'source' in named ? named : declaration?.type;
}

export interface TypeName extends QualifiedName {
  readonly typeId: string;
}

const descendants = new WeakMap<Model, Map<string | undefined, TypeName[]>>();

/** For each type, the named types below it that are not abstract. */
function descendantsIn(model: Model): Map<string | undefined, TypeName[]> {
  const byBase = descendants.get(model) ?? new Map<string | undefined, TypeName[]>();
  if (descendants.has(model)) return byBase;
  descendants.set(model, byBase);
  for (const [name, typeId] of model.typeIds) {
    const [type, ...bases] = ancestry(model.lookUp(typeId)!, model.lookUp);
    if (!type.isAbstractType)
      for (const base of bases)
        append(byBase, base.typeId, { ...parseExpandedName(name)!, typeId });
  }
  return byBase;
}

/** The types that an element may name in place of the declared one. */
export function derivedTypes(declaration: Declaration): TypeName[] {
  const { model, source } = declaration.type;
  const below = (source.typeId && descendantsIn(model).get(source.typeId)) || [];
  return below.filter(({ typeId }) => mayReplace(model.lookUp(typeId)!, declaration));
}

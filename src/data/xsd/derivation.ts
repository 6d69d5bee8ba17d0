// XSD's own types, and which type may take the place of which.
import { XSD_NAMESPACE } from '../xml/names.js';
import type { SchemaDerivation, SchemaType } from './schema.js';
import { BUILT_INS } from './values/built-ins.js';

export const ANY_TYPE_ID = 'xs:anyType';

// Each line is a chain of restrictions. A type that is in none comes from anySimpleType.
const CHAINS = [
  'anyType anySimpleType',
  'string normalizedString token Name NCName ID',
  'token language',
  'token NMTOKEN',
  'NCName IDREF',
  'NCName ENTITY',
  'decimal integer long int short byte',
  'integer nonPositiveInteger negativeInteger',
  'integer nonNegativeInteger unsignedLong unsignedInt unsignedShort unsignedByte',
  'nonNegativeInteger positiveInteger',
];

function createBuiltInTypes(): Map<string, SchemaType> {
  const bases = new Map<string, string>();
  for (const chain of CHAINS.map((line) => line.split(' '))) {
    for (let i = 1; i < chain.length; i++) bases.set(chain[i], chain[i - 1]);
  }
  const types = new Map<string, SchemaType>();
  const add = (name: string, type: SchemaType) => {
    const base = name === 'anyType' ? undefined : `xs:${bases.get(name) ?? 'anySimpleType'}`;
    types.set(`xs:${name}`, { ...type, typeId: `xs:${name}`, base });
  };
  for (const name of BUILT_INS.keys()) add(name, { dataType: name });
  for (const [name, item] of Object.entries({
    NMTOKENS: 'NMTOKEN',
    IDREFS: 'IDREF',
    ENTITIES: 'ENTITY',
  }))
    add(name, { dataType: 'list', itemType: types.get(`xs:${item}`), minLength: 1 });
  add('anyType', {
    dataType: 'sequence',
    mixed: true,
    elements: [{ name: 'any', kind: 'any', minOccurs: 0, maxOccurs: 'unbounded', wildcard: {} }],
    anyAttribute: {},
  });
  return types;
}

/** By their `typeId`. */
export const BUILT_IN_TYPES = /* @__PURE__ */ createBuiltInTypes();

export const builtInNamed = (namespace: string, name: string): SchemaType | undefined =>
  namespace === XSD_NAMESPACE ? BUILT_IN_TYPES.get(`xs:${name}`) : undefined;

export type TypeLookup = (typeId: string) => SchemaType | undefined;

/** A type, its base, and so on up to `anyType`. */
export function ancestry(type: SchemaType, lookUp: TypeLookup): SchemaType[] {
  const line = new Set<SchemaType>();
  for (let each: SchemaType | undefined = type; each && !line.has(each);) {
    line.add(each);
    each = lookUp(each.base ?? ANY_TYPE_ID);
  }
  return [...line];
}

/** Whether a type is `base`, or is derived from it in ways that are not blocked. */
export function isDerived(
  type: SchemaType,
  base: SchemaType,
  { lookUp, blocked = [] }: { lookUp: TypeLookup; blocked?: readonly SchemaDerivation[] },
): boolean {
  for (const each of ancestry(type, lookUp)) {
    if (each === base || (each.typeId && each.typeId === base.typeId)) return true;
    if (blocked.includes(each.isExtension ? 'extension' : 'restriction')) return false;
  }
  const isPlainUnion = !base.attributes && !base.isExtension;
  return (
    isPlainUnion &&
    Boolean(base.memberTypes?.some((each) => isDerived(type, each, { lookUp, blocked })))
  );
}

// How an object's properties are read, in plain code and in generated code.
import { isDate, isMap, isSet } from '../../../core/values/kind.js';
import { getOwn, isRecord, setOwn } from '../../../core/values/record.js';
import type { Node, Refer } from '../node.js';

export type Fields = Record<string, unknown>;

export interface Property {
  readonly name: string;
  readonly node: Node;
  /** Whether every object inherits the name, so that only an own property counts. */
  readonly isInherited: boolean;
}

/** Class instances count, but not the objects that other datatypes stand for. */
export const hasFields = (x: unknown): x is Fields =>
  (x as Fields | undefined)?.constructor === Object ||
  (isRecord(x) && !(isDate(x) || isMap(x) || isSet(x) || ArrayBuffer.isView(x)));

export const hasFieldsSource = (x: string, refer: Refer): string =>
  `typeof ${x}=="object"&&${x}!==null&&(${x}.constructor===Object||${refer(hasFields)}(${x}))`;

export const valueOf = (object: Fields, { name, isInherited }: Omit<Property, 'node'>): unknown =>
  isInherited ? getOwn(object, name) : object[name];

/** Names reach the code only as JSON strings. */
export function valueSource(x: string, property: Omit<Property, 'node'>, refer: Refer): string {
  const quoted = JSON.stringify(property.name);
  return property.isInherited ? `${refer(getOwn)}(${x},${quoted})` : `${x}[${quoted}]`;
}

function storeSource({ name, isInherited }: Property, value: string, refer: Refer): string {
  const quoted = JSON.stringify(name);
  return isInherited ? `${refer(setOwn)}(o,${quoted},${value});` : `o[${quoted}]=${value};`;
}

/** Statements that make `o` of the properties' values. An absent optional one is left out. */
function objectSource(
  properties: readonly Property[],
  sourceOf: (property: Property, index: number) => string,
  refer: Refer,
): string {
  const firstLoose = properties.findIndex(
    ({ name, node }) => node.optional || name === '__proto__',
  );
  const fixed = properties.slice(0, firstLoose < 0 ? Infinity : firstLoose);
  const literal = fixed.map((p, i) => `${JSON.stringify(p.name)}:${sourceOf(p, i)}`);
  const rest = properties.slice(fixed.length).map((p, i) => {
    const condition = p.node.optional ? 'if(e!==void 0)' : '';
    return `e=${sourceOf(p, fixed.length + i)};${condition}${storeSource(p, 'e', refer)}`;
  });
  return `let e,o={${literal}};${rest.join('')}`;
}

export function codecSource(properties: readonly Property[], refer: Refer): string {
  const writes = properties.map((p) => `${refer(p.node.write)}(w,${valueSource('x', p, refer)})`);
  const read = objectSource(properties, ({ node }) => `${refer(node.read)}(r)`, refer);
  return `write(w,x){${writes}},read(r){${read}return o},`;
}

/**
 * An object that needs no change is given back. A changed one is written as a literal, which is
 * much faster than a spread, and `keepUnlisted` then adds what else it has.
 */
export function convertSource(
  properties: readonly Property[],
  keepUnlisted: ((from: Fields, to: Fields) => void) | undefined,
  refer: Refer,
): string {
  const steps = properties.map((p, i) => {
    const converted = p.node.convert ? `${refer(p.node.convert)}(v${i},m)` : `v${i}`;
    return `const v${i}=${valueSource('x', p, refer)},c${i}=${converted};`;
  });
  const unchanged = properties.flatMap(({ node }, i) => (node.convert ? `c${i}===v${i}` : []));
  const listed = properties.map(({ name }) => `k!==${JSON.stringify(name)}`).join('&&');
  return [
    `convert(x,m){if(!(${hasFieldsSource('x', refer)}))return x;`,
    ...steps,
    keepUnlisted ? `if(${unchanged.join('&&')})return x;` : '',
    objectSource(properties, (_, i) => `c${i}`, refer),
    keepUnlisted ? `for(const k in x)if(${listed}){${refer(keepUnlisted)}(x,o);break}` : '',
    'return o},',
  ].join('');
}

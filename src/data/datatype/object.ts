import { isDate, isMap } from '../../core/values/kind.js';
import { getOwn, isRecord, setOwn } from '../../core/values/record.js';
import { testSource } from './compile.js';
import type { Descriptor } from './descriptor.js';
import { lossOfParts } from './loss.js';
import { coerce, findIssues, report } from './node.js';
import type { BuildPart, Kind, Node, Refer } from './node.js';

type Fields = Record<string, unknown>;

interface Property {
  readonly name: string;
  readonly node: Node;
  /** Whether every object inherits the name, so that only an own property counts. */
  readonly isInherited: boolean;
}

/** Class instances count, but not the objects that other datatypes stand for. */
const hasFields = (x: unknown): x is Fields =>
  (x as Fields | undefined)?.constructor === Object ||
  (isRecord(x) && !(isDate(x) || isMap(x) || ArrayBuffer.isView(x)));

const valueOf = (object: Fields, { name, isInherited }: Property): unknown =>
  isInherited ? getOwn(object, name) : object[name];

/** Names reach the code only as JSON strings. */
function valueSource(x: string, { name, isInherited }: Property, refer: Refer): string {
  const quoted = JSON.stringify(name);
  return isInherited ? `${refer(getOwn)}(${x},${quoted})` : `${x}[${quoted}]`;
}

function readSource(properties: readonly Property[], refer: Refer): string {
  const firstLoose = properties.findIndex(
    ({ name, node }) => node.optional || name === '__proto__',
  );
  const fixed = properties.slice(0, firstLoose < 0 ? Infinity : firstLoose);
  const literal = fixed.map(({ name, node }) => `${JSON.stringify(name)}:${refer(node.read)}(r)`);
  const rest = properties.slice(fixed.length).map(({ name, node, isInherited }) => {
    const quoted = JSON.stringify(name);
    const store = isInherited ? `${refer(setOwn)}(o,${quoted},x)` : `o[${quoted}]=x`;
    return `x=${refer(node.read)}(r);${node.optional ? 'if(x!==void 0)' : ''}${store};`;
  });
  return `let x,o={${literal}};${rest.join('')}return o`;
}

export const object: Kind = [
  'properties! strict',
  ({ properties: descriptors, strict }: Descriptor, part: BuildPart): Node<Fields> => {
    const properties = descriptors!.map((descriptor, index) => ({
      node: part(descriptor, 'properties', index),
      name: descriptor.n,
      isInherited: descriptor.n in {},
    }));
    const names = new Set(properties.map(({ name }) => name));
    const unknownKeys = (x: Fields): string[] =>
      strict ? Object.keys(x).filter((key) => !names.has(key)) : [];
    // Plain parts go first: a union then drops a wrong member before it descends into it.
    const inTestOrder = [...properties].sort((a, b) => +!!a.node.hasParts - +!!b.node.hasParts);
    const isEmpty = properties.length === 0;

    function convert(value: Fields): Fields {
      const result = strict ? {} : { ...value };
      for (const property of properties) {
        const inner = coerce(property.node, valueOf(value, property));
        if (inner === undefined) delete result[property.name];
        else setOwn(result, property.name, inner);
      }
      return result;
    }

    const source = (x: string, refer: Refer): string =>
      [
        `typeof ${x}=="object"&&${x}!==null&&(${x}.constructor===Object||${refer(hasFields)}(${x}))`,
        ...inTestOrder.map((p) => testSource(p.node, valueSource(x, p, refer), refer)),
        ...(strict ? [`!${refer(unknownKeys)}(${x}).length`] : []),
      ].join('&&');

    return {
      expected: 'an object',
      hasParts: true,
      test: (x) =>
        hasFields(x) &&
        inTestOrder.every((property) => property.node.test(valueOf(x, property))) &&
        unknownKeys(x).length === 0,
      distance(x) {
        if (!hasFields(x)) return Infinity;
        return properties.reduce((sum, property) => {
          const [{ node }, value] = [property, valueOf(x, property)];
          const fits = (node.hasParts && value !== undefined) || node.test(value);
          return sum + (fits ? 0 : node.isTag ? 1000 : 1);
        }, unknownKeys(x).length);
      },
      explain(x, up, issues) {
        if (!hasFields(x)) return false;
        for (const p of properties) findIssues(p.node, valueOf(x, p), { up, key: p.name }, issues);
        for (const key of unknownKeys(x)) report(issues, { up, key }, 'is not a known property');
        return true;
      },
      tags: new Map(properties.filter((p) => p.node.isTag).map((p) => [p.name, p.node])),
      loss: (x, memo) =>
        lossOfParts([
          ...Object.keys(x)
            .filter((key) => !names.has(key) && x[key] !== undefined)
            .map((key) => [key, true] as const),
          ...properties.map((p) => [p.name, p.node.loss?.(valueOf(x, p), memo)] as const),
        ]),
      write(w, x) {
        if (isEmpty) w.byte(0);
        for (const property of properties) property.node.write(w, valueOf(x, property));
      },
      read(r) {
        const result = {};
        if (isEmpty) r.index(1);
        for (const { name, node } of properties) {
          const value = node.read(r);
          if (value !== undefined || !node.optional) setOwn(result, name, value);
        }
        return result;
      },
      convert: (value) => (hasFields(value) ? convert(value) : undefined),
      initial: () => convert({}),
      source,
      compiled(refer) {
        const writes = properties.map(
          (p) => `${refer(p.node.write)}(w,${valueSource('x', p, refer)})`,
        );
        const codec = `write(w,x){${writes}},read(r){${readSource(properties, refer)}}`;
        return `{test:x=>${source('x', refer)},${isEmpty ? '' : codec}}`;
      },
    };
  },
];

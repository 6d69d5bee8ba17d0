import { isMap } from '../../core/values/kind.js';
import { isPlainObject } from '../../core/values/record.js';
import { testSource } from './compile.js';
import type { Descriptor } from './descriptor.js';
import { lossOfParts } from './loss.js';
import { coerce, findIssues, lengthBounds, lengthSource } from './node.js';
import type { BuildPart, Kind, Node } from './node.js';

export const array: Kind = [
  'type! minLength maxLength',
  (descriptor: Descriptor, part: BuildPart): Node<unknown[]> => {
    const item = part(descriptor.type, 'type');
    const [min, max, words] = lengthBounds(descriptor);
    const fits = (x: unknown[]): boolean => x.length >= min && x.length <= max;
    function convert(items: unknown[]): unknown[] {
      const length = Math.min(Math.max(items.length, min), max);
      return Array.from({ length }, (_, i) => coerce(item, items[i]));
    }
    return {
      expected: `an array${words}`,
      hasParts: true,
      // Unlike every, findIndex visits the holes of a sparse array.
      test: (x) => Array.isArray(x) && fits(x) && x.findIndex((each) => !item.test(each)) < 0,
      distance: (x) => (Array.isArray(x) ? 0 : Infinity),
      explain(x, up, issues) {
        if (!Array.isArray(x)) return false;
        for (const [key, each] of x.entries()) findIssues(item, each, { up, key }, issues);
        return fits(x);
      },
      loss:
        item.loss && ((x, memo) => lossOfParts(x.map((each, i) => [i, item.loss!(each, memo)]))),
      write(w, x) {
        w.varint(x.length);
        for (const each of x) item.write(w, each);
      },
      read(r) {
        const items = [];
        for (let count = r.count(); count > 0; count--) items.push(item.read(r));
        return items;
      },
      convert(value) {
        if (value == null) return;
        const isList = typeof value === 'object' && Symbol.iterator in value;
        if (isList) return convert([...(value as unknown[])]);
        // A recursive item could be wrapped without end.
        return item.hasParts ? undefined : convert([value]);
      },
      initial: () => convert([]),
      compiled: (refer) =>
        `{test(x){if(!(Array.isArray(x)${lengthSource('x', min, max)}))return false;` +
        `for(let i=0;i<x.length;i++){const e=x[i];if(!(${testSource(item, 'e', refer)}))return false}return true},` +
        `write(w,x){w.varint(x.length);for(let i=0;i<x.length;i++)${refer(item.write)}(w,x[i])},` +
        `read(r){const x=[];for(let n=r.count();n>0;n--)x.push(${refer(item.read)}(r));return x}}`,
    };
  },
];

type Entry = [key: unknown, value: unknown];

function entriesOf(value: unknown): Entry[] | undefined {
  if (isMap(value)) return [...value];
  return isPlainObject(value) ? Object.entries(value) : undefined;
}

/** A `Map`, or a plain object that is used as one. They have the same binary form. */
export function dictionary(wantsMap: boolean): Kind {
  const wrap = (map: Map<unknown, unknown>): unknown => (wantsMap ? map : Object.fromEntries(map));
  const own = (x: unknown): Entry[] | undefined =>
    isMap(x) === wantsMap ? entriesOf(x) : undefined;
  return [
    `type! minLength maxLength${wantsMap ? ' key' : ''}`,
    (descriptor, part) => {
      const keyNode = part(descriptor.key ?? { t: 'string' }, 'key');
      const item = part(descriptor.type, 'type');
      const [min, max, words] = lengthBounds(descriptor);
      const fits = (entries?: Entry[]): entries is Entry[] =>
        entries !== undefined && entries.length >= min && entries.length <= max;
      return {
        expected: `a ${wantsMap ? 'Map' : 'plain object'}${words}`,
        hasParts: true,
        test(x) {
          const entries = own(x);
          return fits(entries) && entries.every(([k, v]) => keyNode.test(k) && item.test(v));
        },
        distance: (x) => (own(x) ? 0 : Infinity),
        explain(x, up, issues) {
          for (const [index, [k, v]] of own(x)?.entries() ?? []) {
            const place = { up, key: typeof k === 'string' || typeof k === 'number' ? k : index };
            const asKey = { ...keyNode, expected: `under a key that is ${keyNode.expected}` };
            findIssues(asKey, k, place, issues);
            findIssues(item, v, place, issues);
          }
          return fits(own(x));
        },
        loss: (x, memo) =>
          lossOfParts(
            own(x)!.map(([k, v]) => [k, keyNode.loss?.(k, memo) ? true : item.loss?.(v, memo)]),
          ),
        write(w, x) {
          const entries = own(x)!;
          w.varint(entries.length);
          for (const [key, value] of entries) {
            keyNode.write(w, key);
            item.write(w, value);
          }
        },
        read(r) {
          const map = new Map();
          for (let count = r.count(); count > 0; count--) {
            const key = keyNode.read(r);
            if (map.has(key)) r.fail('a key is repeated');
            map.set(key, item.read(r));
          }
          return wrap(map);
        },
        convert(value) {
          const entries = entriesOf(value)?.slice(0, max);
          return (
            entries && wrap(new Map(entries.map(([k, v]) => [coerce(keyNode, k), coerce(item, v)])))
          );
        },
        initial: () => wrap(new Map()),
      };
    },
  ];
}

// Arrays, tuples and sets. They share one binary form.
import { isSet } from '../../../core/values/kind.js';
import { testSource } from '../compile.js';
import { findIssues, report, sizeFault } from '../issues.js';
import type { Linked } from '../link.js';
import { coerce, convertBy, lengthBounds, lengthSource } from '../node.js';
import type { ConvertMemo, Kind, Node, Refer, Tools } from '../node.js';
import type { Rule } from '../rules.js';
import { firstRepeat } from './equality.js';
import { lossOfParts } from './loss.js';

/** An array whose first items have the nodes of `head`, and all others that of `rest`. */
function listNode(head: readonly Node[], rest: Node | undefined, bounds: Linked): Node<unknown[]> {
  const [min, max, words] = lengthBounds(bounds);
  const nodeAt = (index: number): Node => head[index] ?? rest;
  const fits = (x: unknown[]): boolean => x.length >= min && x.length <= max;
  const all = rest ? [...head, rest] : head;

  function repair(items: unknown[]): unknown[] {
    const length = Math.min(Math.max(items.length, min), max);
    return Array.from({ length }, (_, i) => coerce(nodeAt(i), items[i]));
  }

  function convert(value: unknown, memo?: ConvertMemo): unknown {
    if (!Array.isArray(value)) return value;
    let result = value;
    for (let i = 0; i < Math.max(value.length, head.length) && nodeAt(i); i++) {
      const converted = convertBy(nodeAt(i), value[i], memo);
      if (Object.is(converted, value[i])) continue;
      if (result === value) result = [...value];
      result[i] = converted;
    }
    return result;
  }

  return {
    isImpossible: min > max,
    expected: `an array${min === max && head.length > 0 ? ` with a length of ${min}` : words}`,
    hasParts: true,
    // Unlike every, findIndex visits the holes of a sparse array.
    test: (x) => Array.isArray(x) && fits(x) && x.findIndex((each, i) => !nodeAt(i).test(each)) < 0,
    distance: (x) => (Array.isArray(x) ? 0 : Infinity),
    explain(x, up, findings) {
      if (!Array.isArray(x)) return false;
      for (let key = 0; key < x.length && nodeAt(key); key++) {
        findIssues(nodeAt(key), x[key], { up, key }, findings);
      }
      return fits(x);
    },
    fault: (x) => (Array.isArray(x) ? sizeFault(x.length, min, max) : undefined),
    loss: all.some(({ loss }) => loss)
      ? (x, memo) => lossOfParts(x.map((each, i) => [i, nodeAt(i).loss?.(each, memo)]))
      : undefined,
    write(w, x) {
      w.varint(x.length);
      for (let i = 0; i < x.length; i++) nodeAt(i).write(w, x[i]);
    },
    read(r) {
      const count = r.count();
      if (!rest && count > head.length) r.fail(`a tuple of ${head.length} has ${count} items`);
      return Array.from({ length: count }, (_, i) => nodeAt(i).read(r));
    },
    convert: all.some((node) => node.convert) ? convert : undefined,
    repair(value) {
      if (value == null) return;
      const isList = typeof value === 'object' && Symbol.iterator in value;
      if (isList) return repair([...(value as unknown[])]);
      // A recursive item could be wrapped without end.
      return nodeAt(0)?.hasParts ? undefined : repair([value]);
    },
    initial: () => repair([]),
  };
}

function arraySource(item: Node, descriptor: Linked, refer: Refer): string {
  const [min, max] = lengthBounds(descriptor);
  const convert =
    item.convert &&
    `convert(x,m){if(!Array.isArray(x))return x;let o=x;for(let i=0;i<x.length;i++){` +
      `const e=x[i],c=${refer(item.convert)}(e,m);if(c!==e){if(o===x)o=[...x];o[i]=c}}return o},`;
  return (
    `{test(x){if(!(Array.isArray(x)${lengthSource('x', min, max)}))return false;` +
    `for(let i=0;i<x.length;i++){const e=x[i];if(!(${testSource(item, 'e', refer)}))return false}return true},` +
    (convert ?? '') +
    `write(w,x){w.varint(x.length);for(let i=0;i<x.length;i++)${refer(item.write)}(w,x[i])},` +
    `read(r){const x=[];for(let n=r.count();n>0;n--)x.push(${refer(item.read)}(r));return x}}`
  );
}

function arrayNode(descriptor: Linked, { part }: Tools): Node<unknown[]> {
  const item = part(descriptor.type!, 'type');
  return {
    ...listNode([], item, descriptor),
    compiled: (refer) => arraySource(item, descriptor, refer),
  };
}

const distinct: Rule<unknown[]> = {
  test: (x) => firstRepeat(x) < 0,
  explain: (x, up, findings) =>
    report(findings, { up, key: firstRepeat(x) }, 'duplicate', 'repeats an earlier item'),
};

const uniqueRules = ({ unique }: Linked): Rule<unknown[]>[] => (unique ? [distinct] : []);

export const array: Kind = ['type! minLength maxLength unique', arrayNode, uniqueRules];

/** The fewest and the most items of a tuple. The optional ones at its end may be left off. */
export function tupleBounds({ types, rest, minLength = 0, maxLength = Infinity }: Linked): {
  minLength: number;
  maxLength: number;
} {
  const required = types!.findLastIndex(({ optional }) => !optional) + 1;
  return {
    minLength: Math.max(required, minLength),
    maxLength: Math.min(rest ? Infinity : types!.length, maxLength),
  };
}

export const tuple: Kind = [
  'types! rest minLength maxLength unique',
  (descriptor: Linked, { part }: Tools): Node =>
    listNode(
      descriptor.types!.map((type, index) => part(type, 'types', index)),
      descriptor.rest && part(descriptor.rest, 'rest'),
      { ...descriptor, ...tupleBounds(descriptor) },
    ),
  uniqueRules,
];

export const set: Kind = [
  'type! minLength maxLength',
  (descriptor: Linked, tools: Tools): Node<Set<unknown>> => {
    const list = arrayNode(descriptor, tools);
    const [min, max, words] = lengthBounds(descriptor);
    return {
      expected: `a Set${words}`,
      hasParts: true,
      test: (x) => isSet(x) && list.test([...x]),
      distance: (x) => (isSet(x) ? 0 : Infinity),
      explain(x, place, findings) {
        // An array that `convert` has left as it was has an item twice.
        const isRepeating = findings.isConverted && Array.isArray(x) && !distinct.test(x);
        if (isRepeating) distinct.explain(x, place, findings);
        return isRepeating || (isSet(x) && list.explain!([...x], place, findings));
      },
      fault: (x) => (isSet(x) ? sizeFault(x.size, min, max) : undefined),
      loss: list.loss && ((x, memo) => list.loss!([...x], memo)),
      write: (w, x) => list.write(w, [...x]),
      read(r) {
        const items = list.read(r);
        const result = new Set(items);
        if (result.size < items.length) r.fail('an item of a set is repeated');
        return result;
      },
      convert(value, memo) {
        const items = isSet(value) ? [...value] : value;
        const converted = convertBy(list, items, memo);
        if (!Array.isArray(converted) || (isSet(value) && converted === items)) return value;
        const result = new Set(converted);
        return result.size < converted.length ? converted : result;
      },
      repair(value) {
        const items = list.repair(value) as unknown[] | undefined;
        return items && new Set(items);
      },
      initial: () => new Set(list.initial() as unknown[]),
    };
  },
];

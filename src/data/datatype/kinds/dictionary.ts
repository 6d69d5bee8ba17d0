import { isMap } from '../../../core/values/kind.js';
import { isPlainObject } from '../../../core/values/record.js';
import type { Place } from '../../path.js';
import { findIssues, report, sizeFault, type Findings } from '../issues.js';
import { linkDescriptor } from '../link.js';
import { coerce, convertBy, lengthBounds, type Kind, type Node } from '../node.js';
import { lossOfParts } from './loss.js';

type Entry = [key: unknown, value: unknown];

function entriesOf(value: unknown): Entry[] | undefined {
  if (isMap(value)) return [...value];
  return isPlainObject(value) ? Object.entries(value) : undefined;
}

const isPairs = (value: unknown): value is Entry[] =>
  Array.isArray(value) && [...value].every((pair) => Array.isArray(pair) && pair.length === 2);

/** Reports a key's faults at the entry that it leads to. */
function explainKey(node: Node, key: unknown, place: Place, findings: Findings): void {
  const own: Findings = { issues: [], isConverted: findings.isConverted };
  findIssues(node, key, undefined, own);
  for (const { message } of own.issues) {
    report(findings, place, 'invalid_key', message.replace(/^must be/, '$& under a key that is'));
  }
}

/** A `Map`, or a plain object that is used as one. They have the same binary form. */
export function dictionary(wantsMap: boolean): Kind {
  const wrap = (map: Map<unknown, unknown>): unknown => (wantsMap ? map : Object.fromEntries(map));
  const own = (x: unknown): Entry[] | undefined =>
    isMap(x) === wantsMap ? entriesOf(x) : undefined;
  return [
    'type! minLength maxLength key',
    (descriptor, { part, refuse }) => {
      const keyNode = part(descriptor.key ?? linkDescriptor({ t: 'string' }).root, 'key');
      const isText =
        keyNode.choices?.every((choice) => typeof choice === 'string') ??
        /^(string|shortString)$/.test(keyNode.descriptor!.t);
      if (!wantsMap && !isText) refuse('key', 'of a record must describe strings; use a map');
      const item = part(descriptor.type!, 'type');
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
        explain(x, up, findings) {
          for (const [index, [k, v]] of own(x)?.entries() ?? []) {
            const place = { up, key: typeof k === 'string' || typeof k === 'number' ? k : index };
            explainKey(keyNode, k, place, findings);
            findIssues(item, v, place, findings);
          }
          return fits(own(x));
        },
        fault: (x) => own(x) && sizeFault(own(x)!.length, min, max),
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
        convert(value, memo) {
          // JSON has a map as an object, or as a list of pairs.
          const entries = wantsMap ? (isPairs(value) ? value : entriesOf(value)) : own(value);
          if (!entries) return value;
          const converted = entries.map(([k, v]): Entry => {
            return [convertBy(keyNode, k, memo), convertBy(item, v, memo)];
          });
          const isSame = converted.every(([k, v], i) => k === entries[i][0] && v === entries[i][1]);
          if (isSame && isMap(value) === wantsMap) return value;
          const map = new Map(converted);
          // Two keys that are one after conversion would lose a value.
          return map.size < entries.length ? value : wrap(map);
        },
        repair(value) {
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

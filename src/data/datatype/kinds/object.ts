import { setOwn } from '../../../core/values/record.js';
import { testSource } from '../compile.js';
import { findIssues, report } from '../issues.js';
import type { Linked } from '../link.js';
import { coerce, convertBy } from '../node.js';
import type { ConvertMemo, Kind, Node, Refer, Tools } from '../node.js';
import { lossOfParts } from './loss.js';
import { codecSource, convertSource, hasFields, hasFieldsSource } from './properties.js';
import { valueOf, valueSource, type Fields } from './properties.js';

/** Generated code compares each key with each name, which is slow past this many. */
const MOST_COMPARED_NAMES = 32;

function objectNode(descriptor: Linked, { part, refuse }: Tools): Node<Fields> {
  const { strict, strip } = descriptor;
  if ([strict, strip, descriptor.rest].filter(Boolean).length > 1) {
    refuse(strict ? 'strict' : 'strip', 'must be the only one of strict, strip and rest');
  }
  const properties = descriptor.properties!.map((property, index) => ({
    node: part(property, 'properties', index),
    name: property.n!,
    isInherited: property.n! in {},
  }));
  const rest = descriptor.rest && part(descriptor.rest, 'rest');
  const names = new Set(properties.map(({ name }) => name));
  const unlisted = (x: Fields): string[] => Object.keys(x).filter((key) => !names.has(key));
  const refusedKeys = (x: Fields): string[] => (strict ? unlisted(x) : []);
  const fitsUnlisted = (x: Fields): boolean =>
    rest ? unlisted(x).every((key) => rest.test(x[key])) : refusedKeys(x).length === 0;
  // Plain parts go first: a union then drops a wrong member before it descends into it.
  const inTestOrder = [...properties].sort((a, b) => +!!a.node.hasParts - +!!b.node.hasParts);
  const isEmpty = properties.length === 0;
  const converts = strip || rest?.convert || properties.some(({ node }) => node.convert);

  function repair(value: Fields): Fields {
    const result = strict || strip ? {} : { ...value };
    for (const property of properties) {
      const inner = coerce(property.node, valueOf(value, property));
      if (inner === undefined) delete result[property.name];
      else setOwn(result, property.name, inner);
    }
    if (rest) for (const key of unlisted(value)) setOwn(result, key, coerce(rest, value[key]));
    return result;
  }

  function keepUnlisted(from: Fields, to: Fields): void {
    for (const key of unlisted(from)) setOwn(to, key, from[key]);
  }

  function convert(value: unknown, memo?: ConvertMemo): unknown {
    if (!hasFields(value)) return value;
    const result = {};
    let isChanged = strip;
    function put(name: string, node: Node, given: unknown): void {
      const converted = convertBy(node, given, memo);
      isChanged ||= converted !== given;
      if (converted !== undefined || !node.optional) setOwn(result, name, converted);
    }
    for (const property of properties) put(property.name, property.node, valueOf(value, property));
    if (rest) for (const key of unlisted(value)) put(key, rest, value[key]);
    else if (!strip) keepUnlisted(value, result);
    return isChanged ? result : value;
  }

  const source = (x: string, refer: Refer): string =>
    [
      hasFieldsSource(x, refer),
      ...inTestOrder.map((p) => testSource(p.node, valueSource(x, p, refer), refer)),
      ...(strict || rest ? [`${refer(fitsUnlisted)}(${x})`] : []),
    ].join('&&');

  return {
    expected: 'an object',
    hasParts: true,
    weight: properties.reduce((sum, { node }) => sum + (node.weight ?? 1), 1),
    test: (x) =>
      hasFields(x) &&
      inTestOrder.every((property) => property.node.test(valueOf(x, property))) &&
      fitsUnlisted(x),
    distance(x) {
      if (!hasFields(x)) return Infinity;
      return properties.reduce((sum, property) => {
        const [{ node }, value] = [property, valueOf(x, property)];
        const fits = (node.hasParts && value !== undefined) || node.test(value);
        return sum + (fits ? 0 : node.choices ? 1000 : 1);
      }, refusedKeys(x).length);
    },
    explain(x, up, findings) {
      if (!hasFields(x)) return false;
      for (const p of properties) findIssues(p.node, valueOf(x, p), { up, key: p.name }, findings);
      for (const key of rest ? unlisted(x) : []) findIssues(rest!, x[key], { up, key }, findings);
      for (const key of refusedKeys(x)) {
        report(findings, { up, key }, 'unknown_key', 'is not a known property');
      }
      return true;
    },
    tags: new Map(properties.filter((p) => p.node.choices).map((p) => [p.name, p.node])),
    loss: (x, memo) =>
      lossOfParts([
        ...unlisted(x).map((key) => {
          const loss = rest ? rest.loss?.(x[key], memo) : x[key] !== undefined || undefined;
          return [key, loss] as const;
        }),
        ...properties.map((p) => [p.name, p.node.loss?.(valueOf(x, p), memo)] as const),
      ]),
    write(w, x) {
      if (isEmpty) w.byte(0);
      for (const property of properties) property.node.write(w, valueOf(x, property));
      if (!rest) return;
      const keys = unlisted(x);
      w.varint(keys.length);
      for (const key of keys) {
        w.string(key);
        rest.write(w, x[key]);
      }
    },
    read(r) {
      const result = {};
      if (isEmpty) r.index(1);
      for (const { name, node } of properties) {
        const value = node.read(r);
        if (value !== undefined || !node.optional) setOwn(result, name, value);
      }
      for (let count = rest ? r.count() : 0; count > 0; count--) {
        const key = r.string();
        if (names.has(key) || Object.hasOwn(result, key)) r.fail('a key is repeated');
        setOwn(result, key, rest!.read(r));
      }
      return result;
    },
    convert: converts ? convert : undefined,
    repair: (value) => (hasFields(value) ? repair(value) : undefined),
    initial: () => repair({}),
    source,
    compiled(refer) {
      const test = `test:x=>${source('x', refer)}`;
      if (isEmpty || rest) return `{${test}}`;
      const isFast = converts && (strip || names.size <= MOST_COMPARED_NAMES);
      const kept = strip ? undefined : keepUnlisted;
      const converter = isFast ? convertSource(properties, kept, refer) : '';
      return `{${codecSource(properties, refer)}${converter}${test}}`;
    },
  };
}

export const object: Kind = ['properties! strict strip rest', objectNode];

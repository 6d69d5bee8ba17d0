// The datatypes whose values are not looked into.
import { showValue } from '../../../core/checks/check.js';
import { isDate, isMap, isSet } from '../../../core/values/kind.js';
import { isPlainObject } from '../../../core/values/record.js';
import type { Reader } from '../binary/reader.js';
import type { Writer } from '../binary/writer.js';
import type { Linked } from '../link.js';
import { notEncodable, type Kind, type Node, type Tools } from '../node.js';
import { typedArrayClasses, typedArrayNode } from './typed-arrays.js';

export const callable: Kind = [
  '',
  (): Node => ({
    expected: 'a function',
    test: (x) => typeof x === 'function',
    write: () => notEncodable('a function'),
    read: () => notEncodable('a function'),
    repair: () => undefined,
    initial: () => () => {},
  }),
];

type Form = Pick<Node<never>, 'test' | 'write'> & { read(reader: Reader): unknown };

/** A value is written as the index of its form here, and then in that form. The order is fixed. */
function formsOf(write: (w: Writer, x: unknown) => void, read: (r: Reader) => unknown): Form[] {
  const constant = (value: unknown): Form => ({
    test: (x) => x === value,
    write() {},
    read: () => value,
  });
  function writeList(w: Writer, items: readonly unknown[]): void {
    w.varint(items.length);
    for (const item of items) write(w, item);
  }
  const readList = (r: Reader): unknown[] => Array.from({ length: r.count() }, () => read(r));
  function writeEntries(w: Writer, entries: readonly [unknown, unknown][]): void {
    w.varint(entries.length);
    for (const entry of entries) for (const part of entry) write(w, part);
  }
  const readEntries = (r: Reader): [unknown, unknown][] =>
    Array.from({ length: r.count() }, () => [read(r), read(r)]);
  function readBigint(r: Reader): bigint {
    const [, sign, digits] = /^(-?)([\da-f]+)$/.exec(r.string()) ?? r.fail('a bigint is damaged');
    return (sign ? -1n : 1n) * BigInt(`0x${digits}`);
  }
  function readRecord(r: Reader): unknown {
    const entries = readEntries(r);
    if (entries.some(([key]) => typeof key !== 'string')) r.fail('a key is not a string');
    return Object.fromEntries(entries);
  }
  return [
    ...[undefined, null, false, true].map(constant),
    { test: (x) => typeof x === 'number', write: (w, x) => w.number(x), read: (r) => r.number() },
    { test: (x) => typeof x === 'string', write: (w, x) => w.string(x), read: (r) => r.string() },
    { test: Array.isArray, write: writeList, read: readList },
    { test: isPlainObject, write: (w, x) => writeEntries(w, Object.entries(x)), read: readRecord },
    {
      test: (x) => typeof x === 'bigint',
      write: (w, x: bigint) => w.string(x.toString(16)),
      read: readBigint,
    },
    { test: isDate, write: (w, x: Date) => w.number(+x), read: (r) => new Date(r.number()) },
    {
      test: isMap,
      write: (w, x: Map<unknown, unknown>) => writeEntries(w, [...x]),
      read: (r) => new Map(readEntries(r)),
    },
    {
      test: isSet,
      write: (w, x: Set<unknown>) => writeList(w, [...x]),
      read: (r) => new Set(readList(r)),
    },
    ...Object.entries(typedArrayClasses()).flatMap(([name, Class]) =>
      name === 'bytes' ? [] : typedArrayNode(Class, { t: name }),
    ),
  ];
}

function unknownNode(_: Linked, { deeper }: Tools): Node {
  const write = deeper((w: Writer, x: unknown): void => {
    const index = forms.findIndex(({ test }) => test(x));
    if (index < 0)
      notEncodable(`${typeof x === 'symbol' ? 'a symbol' : showValue(x)}, as unknown,`);
    w.byte(index);
    forms[index].write(w, x as never);
  });
  const read = deeper((r: Reader): unknown => forms[r.index(forms.length)].read(r));
  const forms = formsOf(write, read);
  return {
    expected: 'present',
    test: (x) => x !== undefined,
    source: (x) => `${x}!==void 0`,
    write,
    read,
    repair: (value) => value,
    initial: () => null,
  };
}

export const unknown: Kind = ['', unknownNode];

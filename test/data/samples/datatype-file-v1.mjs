// What datatype-file-v1.bin holds: the dump of this descriptor, and these values. Neither file may change.
export const descriptor = {
  t: 'node',
  define: {
    node: {
      t: 'object',
      rest: { t: 'uInt16', max: 1000 },
      properties: [
        { n: 'literal', t: 'literal', value: 'a' },
        { n: 'tuple', t: 'tuple', types: [{ t: 'string' }, { t: 'int8', optional: true }], rest: { t: 'boolean' } },
        { n: 'set', t: 'set', type: { t: 'int32' } },
        { n: 'unknown', t: 'unknown' },
        { n: 'next', t: 'node', nullable: true },
      ],
    },
  },
};

const leaf = { literal: 'a', tuple: ['x'], set: new Set(), unknown: null, next: null };
const unknown = [
  undefined, false, true, 1.5, 'é', { a: 1 }, -(2n ** 70n), new Date(5), Uint8Array.of(7), new Map([[1, 2]]), new Set([3]),
];

export const values = [
  { literal: 'a', tuple: ['y', -1, true], set: new Set([-5, 300]), unknown, next: leaf, more: 999 },
  leaf,
];

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bind } from '../../src/db/sql/bind.js';
import { scanCache } from '../../src/db/sql/scan.js';

test('an array spreads as in pg-client-helper, and a repeated name is sent once', () => {
  expect(
    bind('a IN ($ids) AND b = $b AND c IN ($ids) AND d = $b', { $ids: [13, 666], $b: 1 }),
  ).toMatchObject({
    text: 'a IN ($1, $2) AND b = $3 AND c IN ($1, $2) AND d = $3',
    values: ['13', '666', '1'],
  });
});

test('the cache is bounded, in statements and in their length', () => {
  for (let i = 0; i < 3000; i++) bind(`SELECT ${i}`, {});
  const long = `SELECT 1 ${' '.repeat(20_000)}`;
  bind(long, {});
  expect([scanCache.size, scanCache.has(long)]).toEqual([1000, false]);
});

test('broken SQL is passed on for the server to refuse, and no value enters its text', () => {
  const pieces = [
    ...`()[],'".; \n`,
    '$a',
    '$b',
    '$c',
    ' IN (',
    ' NOT',
    ' ARRAY[',
    '::',
    '::int',
    '/*',
    '--',
    '$$',
    "E'",
  ];
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(...pieces), maxLength: 20 }), (sql) => {
      const params = new Proxy(
        { a: [], b: ['value', 'value'], c: 'value' },
        {
          get: (target, key) => target[key] ?? 'value',
          getOwnPropertyDescriptor: () => ({ configurable: true, enumerable: true, value: 0 }),
        },
      );
      expect(bind(sql, params).text).not.toMatch(/value|undefined/);
    }),
    { numRuns: 3000 },
  );
});

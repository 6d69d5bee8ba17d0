import fc from 'fast-check';
import { Datatype } from 'sundrykit/data';
import { describe, expect, test } from 'vitest';
import { sundryError } from '../../support/errors.js';
import { anything, typedValue } from './arbitraries.js';
import { faultsOf, literal, object, union } from './support.js';

describe.each([true, false])('compile: %s', (compile) => {
  const make = (descriptor) => new Datatype(descriptor, { compile });

  test.each([
    [{ t: 'number' }, ' -1.5e2 ', -150],
    [{ t: 'number' }, '100000000000000000000000', 1e23],
    [{ t: 'float64' }, '-Infinity', -Infinity],
    [{ t: 'uInt16' }, '080.0', 80],
    [{ t: 'integer' }, 7n, 7],
    [{ t: 'int64' }, '-9007199254740993', -9007199254740993n],
    [{ t: 'uInt64' }, 7, 7n],
    [{ t: 'boolean' }, 'OFF', false],
    [{ t: 'enum', values: [1, '2', 2] }, '2', '2'],
    [{ t: 'enum', values: [10, 20] }, '20', 20],
    [literal(true), 'on', true],
    [{ t: 'date' }, '2024-02-29', new Date(Date.UTC(2024, 1, 29))],
    [{ t: 'date' }, '2026-01-02 03:04:05.678901+01', new Date(Date.UTC(2026, 0, 2, 2, 4, 5, 678))],
    [{ t: 'date' }, '2026-01-02t03:04-0230', new Date(Date.UTC(2026, 0, 2, 5, 34))],
    [{ t: 'number', default: 7 }, ' ', 7],
    [{ t: 'number', optional: true }, '', undefined],
    [{ t: 'number', nullable: true }, '', null],
    [{ t: 'number', nullable: true, default: 7 }, null, null],
    [{ t: 'string', default: 'a' }, '', ''],
    [{ t: 'string', format: 'email', optional: true }, '', undefined],
    [{ t: 'set', type: { t: 'uInt8' } }, ['1', 2], new Set([1, 2])],
    [{ t: 'int16Array' }, ['-1', 2], Int16Array.of(-1, 2)],
    [{ t: 'map', key: { t: 'uInt8' }, type: { t: 'boolean' } }, { 1: 'no' }, new Map([[1, false]])],
    [{ t: 'map', type: { t: 'uInt8' } }, [['a', '1']], new Map([['a', 1]])],
    [{ t: 'tuple', types: [{ t: 'string' }, { t: 'uInt8', default: 3 }] }, ['1'], ['1', 3]],
    [union({ t: 'number' }, { t: 'string' }), '1', '1'],
    [union({ t: 'uInt8' }, { t: 'date' }, { t: 'boolean' }), 'yes', true],
    [object({ a: { t: 'uInt8' } }), { a: '1', b: '2' }, { a: 1, b: '2' }],
    [object({ a: { t: 'uInt8' } }, { strip: true }), { a: 1, b: '2' }, { a: 1 }],
    [object({}, { rest: { t: 'uInt8' } }), { b: '2' }, { b: 2 }],
    [object({ a: { t: 'uInt8', optional: true } }), { a: '' }, {}],
    [object({ a: { ...object({ b: { t: 'uInt8', default: 1 } }) } }), { a: {} }, { a: { b: 1 } }],
    [
      union(object({ id: { t: 'uInt8' } }), object({ id: { t: 'uInt8' }, n: { t: 'uInt8' } })),
      { id: '1', n: '2' },
      { id: 1, n: 2 },
    ],
    [
      union(object({ v: literal(1) }), object({ v: literal(2), n: { t: 'uInt8' } })),
      { v: '2', n: '3' },
      { v: 2, n: 3 },
    ],
  ])('%o converts %o to %o', (descriptor, value, expected) => {
    const before = structuredClone(value);
    expect(make(descriptor).convert(value)).toStrictEqual(expected);
    expect(value).toStrictEqual(before);
  });

  test.each([
    [{ t: 'date' }, ['2026-02-30', '31.12.2026', '2026-01-02T03:04', '2026-01-02T24:00Z', null, 5]],
    [{ t: 'number' }, ['1,5', '1,234.56', '0x10', '1e999', 'NaN', '9007199254740993', true, []]],
    [{ t: 'float64' }, ['1e999', 'many', '']],
    [{ t: 'integer' }, ['1.5', '1.00000000000000000001', '1.23457E+11', 2n ** 53n, 1.5]],
    [{ t: 'uInt16', default: 80 }, ['80800', '-1', null]],
    [{ t: 'int64' }, [2 ** 53, '9223372036854775808', '1e3']],
    [{ t: 'boolean' }, ['y', '2', 1, undefined]],
    [{ t: 'enum', values: ['admin', 'user'] }, ['usr', undefined]],
    [{ t: 'string', maxLength: 2 }, ['abc', 1, undefined]],
    [{ t: 'string', nullable: true }, [undefined]],
    [{ t: 'array', type: { t: 'uInt8' } }, ['1', undefined]],
    [{ t: 'bytes' }, [[256], [1.5], [null], 'ff']],
    [{ t: 'set', type: { t: 'uInt8' } }, [['1', 1], new Set(['1', 1])]],
    [{ t: 'map', key: { t: 'uInt8' }, type: { t: 'string' } }, [{ 1: 'a', '01': 'b' }]],
  ])('%o makes nothing up for %o', (descriptor, values) => {
    for (const value of values) {
      expect(() => make(descriptor).convert(value)).toThrow(sundryError('ERR_INVALID_VALUE'));
    }
  });

  test('settings get their defaults, and every fault is reported at once', () => {
    const settings = make(
      object({
        host: { t: 'string' },
        port: { t: 'uInt16', default: 8080 },
        share: { t: 'number', default: 1 },
        tags: { t: 'array', type: { t: 'string' }, default: [] },
      }),
    );
    const { validate } = settings.converting['~standard'];
    settings.convert({ host: 'h' }).tags.push('kept out of the default');
    expect(validate({ host: 'h' })).toEqual({
      value: { host: 'h', port: 8080, share: 1, tags: [] },
    });
    const input = { port: '80800', share: '1,5' };
    expect(faultsOf(() => settings.convert(input))).toEqual([
      'host missing',
      'port too_big',
      'share invalid_type',
    ]);
    expect(validate(input).issues[2].message).toBe(
      'must be a finite number, written like 1234.5, got a string of length 3',
    );
  });

  test("a query's fields are read, and not its own size", () => {
    const byte = { t: 'uInt8', default: 9 };
    const type = make(object({ size: byte, ids: { t: 'array', type: byte, optional: true } }));
    expect(type.convert(new URLSearchParams('size=5&ids=1'))).toEqual({ size: 5, ids: [1] });
    expect(faultsOf(() => type.convert(new URLSearchParams('size=1&size=2')))).toEqual([
      'size invalid_type',
    ]);
  });

  test('a key named __proto__ stays data', () => {
    const input = JSON.parse('{"a":"1","__proto__":{"b":1}}');
    const result = make(object({ a: { t: 'uInt8' } })).convert(input);
    expect(JSON.stringify(result)).toBe('{"a":1,"__proto__":{"b":1}}');
  });

  test('a deep value of a recursive union without tags is converted', () => {
    const member = (name) => object({ [name]: { t: 'uInt8' }, inner: { t: 'node' } });
    const type = make({
      t: 'node',
      define: { node: union({ t: 'uInt8' }, member('a'), member('b')) },
    });
    const nest = (leaf) => Array.from({ length: 50 }).reduce((inner) => ({ b: leaf, inner }), leaf);
    expect(type.convert(nest('1'))).toEqual(nest(1));
  });
});

test('a valid value is not changed, and any other is made valid or refused', () => {
  fc.assert(
    fc.property(typedValue, anything, ([descriptor, valid], other) => {
      const [compiled, plain] = [true, false].map(
        (compile) => new Datatype(descriptor, { compile }),
      );
      if (!JSON.stringify(descriptor).includes('"default"')) {
        expect(compiled.convert(valid)).toEqual(valid);
      }
      const result = compiled.converting['~standard'].validate(other);
      expect(plain.converting['~standard'].validate(other)).toEqual(result);
      expect(result.issues ? result.issues.length > 0 : plain.validate(result.value)).toBe(true);
    }),
    { seed: 27, numRuns: 500 },
  );
});

test('decimal text gives the number that the platform gives', () => {
  const type = new Datatype({ t: 'number' });
  fc.assert(
    fc.property(fc.stringMatching(/^-?\d{1,9}(\.\d{0,9})?$/), (text) => {
      expect(type.convert(text)).toBe(Number(text));
    }),
    { seed: 27, numRuns: 3000 },
  );
});

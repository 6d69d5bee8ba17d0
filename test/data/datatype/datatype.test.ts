import { Datatype, registerDatatype, resolveDatatype, validateDatatype } from 'sundrykit/data';
import { expect, test, vi } from 'vitest';
import { sundryError } from '../../support/errors.js';
import { object } from './support.js';

test.each([
  [{ t: 'number' }, [0, -1.5], [NaN, Infinity, '3', 1n, null, undefined]],
  [{ t: 'float64' }, [NaN, -Infinity], ['1']],
  [{ t: 'float64', min: 0 }, [0], [NaN, -1]],
  [{ t: 'uInt8', min: 2 }, [2, 255], [1, 256, 2.5]],
  [{ t: 'int64', max: 5 }, [-(2n ** 63n), 5n], [6n, 1, -(2n ** 63n) - 1n]],
  [{ t: 'shortString' }, ['x'.repeat(255)], ['x'.repeat(256), 3]],
  [{ t: 'string', pattern: '^\\p{Lu}' }, ['É'], ['é']],
  [{ t: 'date', min: new Date(5) }, [new Date(5)], [new Date(4), new Date(NaN), 5]],
  [{ t: 'bytes', minLength: 1 }, [Buffer.of(1)], [new Uint8Array(), Int8Array.of(1), [1]]],
  [{ t: 'array', type: { t: 'uInt8' } }, [[]], [new Array(1), Uint8Array.of(1), { length: 0 }]],
  [{ t: 'record', type: { t: 'uInt8' } }, [{}], [new Map(), [], new Date()]],
  [{ t: 'map', type: { t: 'uInt8' } }, [new Map([['a', 1]])], [{}, new Map([[1, 1]])]],
  [
    object({ constructor: { t: 'string', optional: true } }),
    [{}, { other: 1 }],
    [[], null, new Date(), new Map()],
  ],
  [object({}, { strict: true }), [{}], [{ other: 1 }]],
])('%o', (descriptor, valid, invalid) => {
  for (const compile of [true, false]) {
    const { validate } = new Datatype(descriptor, { compile });
    expect([...valid, ...invalid].filter(validate)).toEqual(valid);
  }
});

test('issues have paths, name the rule and quote no string', () => {
  const type = new Datatype(
    object({
      pin: { t: 'string', minLength: 9 },
      rows: { t: 'array', maxLength: 1, type: object({ n: { t: 'uInt8' } }, { strict: true }) },
    }),
  );
  const value = { pin: 'secret', rows: [{ n: 300 }, { n: 1, x: 1 }] };
  const issues = [
    {
      path: ['pin'],
      code: 'too_small',
      message: 'must be a string with a length of 9 or more, got a string of length 6',
    },
    {
      path: ['rows', 0, 'n'],
      code: 'too_big',
      message: 'must be an integer from 0 to 255, got 300',
    },
    { path: ['rows', 1, 'x'], code: 'unknown_key', message: 'is not a known property' },
    {
      path: ['rows'],
      code: 'too_big',
      message: 'must be an array with a length of at most 1, got [Array]',
    },
  ];
  expect(type.issues(value)).toEqual(issues);
  expect(type['~standard'].validate(value)).toEqual({ issues });
  expect(() => type.toBinary(value)).toThrow(
    sundryError('ERR_INVALID_VALUE', /^toBinary: pin must.*3 more/),
  );
  expect(type.issues({ rows: new Array(1000) })).toHaveLength(100);
  const valid = { pin: '123456789', rows: [] };
  expect([type.parse(valid), type['~standard'].validate(valid)]).toEqual([valid, { value: valid }]);
});

test("a union's issue is that of the member meant, even deep in a recursion", () => {
  const member = (op) => object({ inner: { t: 'formula' }, op: { t: 'enum', values: [op] } });
  registerDatatype('formula', {
    t: 'union',
    types: [{ t: 'int32' }, member('abs'), member('neg')],
  });
  const type = new Datatype({ t: 'formula' });
  const value = Array.from({ length: 60 }).reduce((inner) => ({ op: 'neg', inner }), 1.5);
  expect(type.issues(value)).toEqual([
    {
      path: new Array(60).fill('inner'),
      code: 'invalid_type',
      message: expect.stringContaining('or a valid object, got 1.5'),
    },
  ]);
  expect(JSON.stringify(type.coerce(value))).toBe(JSON.stringify(value).replace('1.5', '2'));
});

test.each([
  [{ t: 'uInt8' }, ' 12.6 ', 13],
  [{ t: 'uInt8' }, 300, 255],
  [{ t: 'int32', min: 3 }, 'many', 3],
  [{ t: 'number', default: 7 }, '', 7],
  [{ t: 'number', optional: true }, '', undefined],
  [{ t: 'number', nullable: true, default: 7 }, null, null],
  [{ t: 'int64' }, '9007199254740993', 9007199254740993n],
  [{ t: 'boolean', default: true }, 'No', false],
  [{ t: 'string', maxLength: 2 }, 'a😀', 'a'],
  [{ t: 'string' }, 12, '12'],
  [{ t: 'enum', values: ['red', 2] }, '2', 2],
  [{ t: 'date' }, '2024-01-02', new Date(Date.UTC(2024, 0, 2))],
  [{ t: 'date', nullable: true }, '01/02/2024', null],
  [{ t: 'int16Array' }, ['1', 2], Int16Array.of(1, 2)],
  [{ t: 'array', minLength: 2, type: { t: 'uInt8' } }, '5', [5, 0]],
  [{ t: 'map', key: { t: 'uInt8' }, type: { t: 'boolean' } }, { 1: 'on' }, new Map([[1, true]])],
  [object({ a: { t: 'uInt8', optional: true, default: 1 } }), { b: 2 }, { a: 1, b: 2 }],
  [object({ a: { t: 'string' } }, { strict: true }), { b: 2 }, { a: '' }],
])('%o coerces %o to %o', (descriptor, value, expected) => {
  expect(new Datatype(descriptor).coerce(value)).toStrictEqual(expected);
});

test('each default value is new, and one that cannot be made up is asked for', () => {
  const type = new Datatype(
    object({ tags: { t: 'array', type: { t: 'bytes' }, default: [Uint8Array.of(1)] } }),
  );
  type.defaultValue().tags[0][0] = 9;
  expect(type.defaultValue()).toEqual({ tags: [Uint8Array.of(1)] });
  expect(() =>
    new Datatype(object({ zip: { t: 'string', pattern: '\\d' } })).defaultValue(),
  ).toThrow(sundryError('ERR_INVALID_VALUE', 'a default is needed: zip must'));
});

test('a function is validated, but never called or encoded', () => {
  const [type, fn] = [new Datatype({ t: 'function' }), vi.fn()];
  expect([type.validate(fn), type.validate('() => 1'), type.coerce(fn)]).toEqual([true, false, fn]);
  expect(() => type.toBinary(fn)).toThrow(sundryError('ERR_NOT_ENCODABLE'));
  expect(() => type.fromBinary(Uint8Array.of(1, 1, 0))).toThrow(sundryError('ERR_NOT_ENCODABLE'));
  expect(fn).not.toHaveBeenCalled();
});

test.each([
  ['string', 'must be a descriptor'],
  [{ t: 'toString' }, 't must name a built-in or registered datatype'],
  [{ t: 'array' }, 'type must be a descriptor'],
  [{ t: 'string', min: 1 }, 'min is not an option of string'],
  [{ t: 'string', pattern: '(' }, 'pattern must be'],
  [{ t: 'number', min: '1);throw(1' }, 'min must be a number'],
  [{ t: 'number', min: 2, max: 1 }, 'min must not be above max'],
  [{ t: 'uInt8', min: 300 }, 'accepts no value'],
  [{ t: 'shortString', minLength: 300 }, 'accepts no value'],
  [{ t: 'enum', values: [1, 1] }, 'values must be'],
  [{ t: 'object', properties: [{ t: 'string' }] }, 'properties must be'],
  [object({ a: { t: 'uInt8', default: -1 } }), 'properties[0].default must be an integer'],
])('the descriptor %j is refused', (descriptor, message) => {
  expect(validateDatatype(descriptor)).toBe(false);
  expect(() => new Datatype(descriptor)).toThrow(sundryError('ERR_INVALID_DATATYPE', message));
});

test('a composed datatype takes options where it is used, and stays open to inspection', () => {
  registerDatatype('percent', { t: 'uInt8', max: 100, label: 'Share' });
  const type = new Datatype(object({ part: { t: 'percent', min: 1 } }));
  expect([0, 1, 101].map((part) => type.validate({ part }))).toEqual([false, true, false]);
  expect(resolveDatatype(type.descriptor.properties[0])).toEqual({
    n: 'part',
    t: 'uInt8',
    min: 1,
    max: 100,
    label: 'Share',
  });
  expect(() => registerDatatype('percent', { t: 'none' })).toThrow(
    sundryError('ERR_INVALID_DATATYPE'),
  );
  expect(validateDatatype({ t: 'percent' })).toBe(true);
  expect(() => registerDatatype('string', { t: 'uInt8' })).toThrow(
    sundryError('ERR_INVALID_ARGUMENT'),
  );
  expect(() => registerDatatype('loop', { t: 'loop' })).toThrow(
    sundryError('ERR_INVALID_ARGUMENT'),
  );
});

test.each([true, false])('a recursive datatype has a depth limit (compile: %s)', (compile) => {
  registerDatatype('chain', object({ next: { t: 'chain', optional: true } }));
  const chain = (length) => Array.from({ length }).reduce((next) => ({ next }), {});
  const type = new Datatype({ t: 'chain' }, { compile });
  const tooDeep = sundryError('ERR_LIMIT_EXCEEDED', 'maxDepth');
  expect(type.fromBinary(type.toBinary(chain(250)))).toStrictEqual(chain(250));
  const ring = {};
  ring.next = ring;
  expect(() => type.validate(ring)).toThrow(tooDeep);
  const deep = new Datatype({ t: 'chain' }, { maxDepth: 400 }).toBinary(chain(300));
  expect(() => type.fromBinary(deep)).toThrow(tooDeep);
  expect(type.defaultValue()).toStrictEqual({});
});

test('a custom datatype validates, repairs and encodes, even with another Datatype', () => {
  const inner = new Datatype({ t: 'uInt16' });
  registerDatatype('multiple', {
    props: [{ n: 'of', t: 'uInt8' }],
    validate: (x, { of }) => x % of === 0,
    getDef: ({ of }) => of,
    setValid: (x, { of }) => x - (x % of),
    getBinarySize: (x) => inner.getBinarySize(x),
    toBinary: (x, buffer) => new Uint8Array(buffer).set(inner.toBinary(x)),
    fromBinary: (buffer, { view }) => view.getUint8(0) * inner.fromBinary(buffer),
  });
  const type = new Datatype({ t: 'array', minLength: 1, type: { t: 'multiple', of: 5 } });
  expect([type.validate([7]), type.coerce([7]), type.defaultValue()]).toEqual([false, [5], [5]]);
  expect([...type.toBinary([5])]).toEqual([1, 5, 1, 3, 1, 1, 5]);
  expect(type.fromBinary(type.toBinary([5, 300]))).toEqual([5, 300]);
  expect(() => type.fromBinary(Uint8Array.of(1, 2, 1, 0))).toThrow(
    sundryError('ERR_INVALID_BINARY'),
  );
  expect(validateDatatype({ t: 'multiple', of: 'five' })).toBe(false);
});

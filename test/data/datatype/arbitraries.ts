// Random descriptors, each with a generator of its valid values that owes nothing to the validator.
import fc from 'fast-check';

const text = fc.oneof(
  fc.string(),
  fc.string({ unit: 'binary', maxLength: 90, size: 'max' }),
  fc
    .array(fc.nat(0xffff), { maxLength: 70, size: 'max' })
    .map((units) => String.fromCharCode(...units)),
);
const name = fc.oneof(
  fc.constantFrom('__proto__', 'constructor', 'toString', '0', '"]);throw 1//', '\u2028', '`${1}`'),
  fc.string({ maxLength: 3 }),
);
const whole = (t, min, max) => [{ t }, fc.integer({ min, max })];

const leaves = [
  [{ t: 'boolean' }, fc.boolean()],
  [
    { t: 'number' },
    fc.oneof(
      fc.double({ noNaN: true, noDefaultInfinity: true }),
      fc.maxSafeInteger(),
      fc.integer(),
    ),
  ],
  [{ t: 'number', min: -1.5, max: 2 }, fc.double({ min: -1.5, max: 2, noNaN: true })],
  [{ t: 'integer' }, fc.maxSafeInteger()],
  whole('uInt8', 0, 255),
  whole('int8', -128, 127),
  whole('uInt16', 0, 65_535),
  whole('int16', -32_768, 32_767),
  whole('uInt32', 0, 2 ** 32 - 1),
  whole('int32', -(2 ** 31), 2 ** 31 - 1),
  [{ t: 'int64' }, fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n)],
  [{ t: 'uInt64' }, fc.bigInt(0n, 2n ** 64n - 1n)],
  [{ t: 'float64' }, fc.double()],
  [{ t: 'string' }, text],
  [{ t: 'shortString', minLength: 1, maxLength: 3 }, fc.string({ minLength: 1, maxLength: 3 })],
  [{ t: 'string', pattern: '^\\d+$', default: '1' }, fc.nat().map(String)],
  [{ t: 'date' }, fc.date({ noInvalidDate: true })],
  [{ t: 'enum', values: ['"', 1, null, true] }, fc.constantFrom('"', 1, null, true)],
  [{ t: 'enum', values: [...Array(200).keys()] }, fc.nat(199)],
  [{ t: 'literal', value: 'only' }, fc.constant('only')],
  [{ t: 'unknown' }, fc.oneof(fc.jsonValue({ maxDepth: 2 }), fc.bigInt(), fc.uint8Array())],
  [{ t: 'set', type: { t: 'int8' } }, fc.array(fc.nat(9)).map((items) => new Set(items))],
  [{ t: 'bytes' }, fc.uint8Array()],
  [{ t: 'int16Array', maxLength: 4 }, fc.int16Array({ maxLength: 4 })],
  [{ t: 'float32Array' }, fc.float32Array()],
  [{ t: 'float64Array' }, fc.float64Array()],
];

function object(entries) {
  const properties = entries.map(([n, [descriptor]]) => ({ ...descriptor, n }));
  const values = fc.tuple(...entries.map(([, [, value]]) => value));
  const toObject = (all) =>
    Object.fromEntries(
      all
        .map((x, i) => [properties[i].n, x])
        .filter(([, x], i) => x !== undefined || !properties[i].optional),
    );
  return [{ t: 'object', properties, strict: true }, values.map(toObject)];
}

const few = { maxLength: 3 };
const { type } = fc.letrec((tie) => ({
  type: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(...leaves),
    tie('type').map(([d, v]) => [{ ...d, optional: true }, fc.option(v, { nil: undefined })]),
    tie('type').map(([d, v]) => [{ ...d, nullable: true }, fc.option(v)]),
    tie('type').map(([type, v]) => [{ t: 'array', type, ...few }, fc.array(v, few)]),
    tie('type').map(([type, v]) => [
      { t: 'record', type },
      fc.array(fc.tuple(name, v), few).map(Object.fromEntries),
    ]),
    tie('type').map(([type, v]) => [
      { t: 'map', key: { t: 'int32' }, type },
      fc.array(fc.tuple(fc.integer(), v), few).map((entries) => new Map(entries)),
    ]),
    fc
      .array(tie('type'), { minLength: 1, ...few })
      .map((all) => [
        { t: 'union', types: all.map(([d]) => d) },
        fc.oneof(...all.map(([, v]) => v)),
      ]),
    fc
      .array(tie('type'), few)
      .map((all) => [
        { t: 'tuple', types: all.map(([d]) => d) },
        fc.tuple(...all.map(([, v]) => v)),
      ]),
    fc.uniqueArray(fc.tuple(name, tie('type')), { selector: ([n]) => n, maxLength: 4 }).map(object),
  ),
}));

/** Gives `[descriptor, valid value]`. */
export const typedValue = type.chain(([descriptor, value]) =>
  fc.tuple(fc.constant(descriptor), value),
);

export const anything = fc.anything({
  key: name,
  maxDepth: 2,
  withBigInt: true,
  withDate: true,
  withMap: true,
  withSet: true,
  withTypedArray: true,
  withSparseArray: true,
  withNullPrototype: true,
});

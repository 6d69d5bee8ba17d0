// Random descriptors, schemas and JSON, all over so few names and values that they often meet.
import fc from 'fast-check';

const name = fc.constantFrom('a', 'b', 'k');
const small = fc.nat(2);
const few = { maxLength: 3 };
const scalars = [null, true, false, 0, 1, 2, -1, 1.5, 300, '', 'a', 'b', 'ab', 'abc'];
const formatted = [
  'a@b.cd',
  '::1',
  '192.0.2.1',
  '2026-02-28',
  '2026-02-30',
  '10:30',
  'http://a.b/',
  'a:b',
];
const scalar = fc.constantFrom(...scalars);
const some = (fields) => fc.record(fields, { requiredKeys: [] });
const merged = (...parts) => fc.tuple(...parts).map((all) => Object.assign({}, ...all));
const byName = (value) => fc.dictionary(name, value, { noNullPrototype: true });

const { json } = fc.letrec((tie) => ({
  json: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(...scalars, ...formatted),
    fc.array(tie('json'), few),
    byName(tie('json')),
  ),
}));

export const jsonValues = fc
  .array(json, { minLength: 60, maxLength: 60 })
  .map((values) => [...scalars, ...formatted, [], {}, ...values]);

const typed = (t, ...options) => merged(fc.constant({ t }), ...options);
const lengths = some({ minLength: fc.nat(1), maxLength: fc.integer({ min: 1, max: 3 }) });
const rarely = (fields) => fc.oneof(fc.constant({}), fc.constant({}), some(fields));
const formatNames = ['email', 'ip', 'ipv4', 'ipv6', 'date', 'local-time', 'url', 'uri', 'uuid'];

const { descriptor } = fc.letrec((tie) => {
  const part = fc.oneof(tie('descriptor'), tie('descriptor'), fc.constant({ t: 'top' }));
  const loose = merged(part, some({ optional: fc.constant(true) }));
  const properties = byName(loose).map((all) =>
    Object.entries(all).map(([n, each]) => ({ ...each, n })),
  );
  const leaf = fc.oneof(
    ...['number', 'integer', 'uInt8', 'int8', 'float32'].map((t) =>
      typed(
        t,
        rarely({
          min: fc.constant(0.5),
          max: fc.constant(2),
          above: fc.constant(0),
          multipleOf: fc.constantFrom(2, 0.5),
        }),
      ),
    ),
    typed('string', lengths, some({ pattern: fc.constant('b') })),
    typed(
      'string',
      fc.record({ format: fc.constantFrom(...formatNames) }),
      rarely({ pattern: fc.constant('b') }),
    ),
    typed('enum', fc.record({ values: fc.uniqueArray(scalar, { minLength: 1 }) })),
    typed('literal', fc.record({ value: scalar })),
    typed('boolean'),
    typed('unknown'),
  );
  const unique = rarely({ unique: fc.constant(true) });
  const unlisted = fc.oneof(some({ strict: fc.constant(true) }), fc.record({ rest: part }));
  const plain = fc.oneof(
    { maxDepth: 3 },
    leaf,
    typed('array', fc.record({ type: part }), lengths, unique),
    typed('tuple', fc.record({ types: fc.array(loose, few) }), some({ rest: part }), unique),
    typed(
      'record',
      fc.record({ type: part }),
      lengths,
      rarely({ key: fc.constant({ t: 'enum', values: ['a', 'k'] }) }),
    ),
    typed('object', fc.record({ properties }), unlisted),
    typed('union', fc.record({ types: fc.array(tie('descriptor'), { minLength: 1, ...few }) })),
  );
  return { descriptor: merged(plain, rarely({ nullable: fc.constant(true) })) };
});

/** A part may be the whole descriptor again. */
export const descriptors = descriptor.map((top) => ({ t: 'top', define: { top } }));

const type = fc.constantFrom('null', 'boolean', 'integer', 'number', 'string', 'array', 'object');

const { schema } = fc.letrec((tie) => {
  const reference = fc.constantFrom({ $ref: '#' }, { $ref: '#/$defs/other' });
  const part = fc.oneof(tie('schema'), tie('schema'), tie('schema'), reference, fc.boolean());
  const list = (item) => fc.array(item, { minLength: 1, ...few });
  const leaf = fc.oneof(
    fc.record({ type: fc.oneof(type, fc.uniqueArray(type, { minLength: 1 })) }),
    some({
      minimum: small,
      maximum: small,
      exclusiveMaximum: small,
      multipleOf: fc.constantFrom(2, 0.5),
    }),
    some({ minLength: small, maxLength: small, pattern: fc.constant('^a') }),
    fc.record({ enum: fc.uniqueArray(scalar, { minLength: 1 }) }),
    fc.record({ const: scalar }),
    fc.record({ required: fc.uniqueArray(name) }),
  );
  const one = fc.oneof(
    { maxDepth: 3 },
    leaf,
    some({
      items: part,
      prefixItems: list(part),
      minItems: small,
      maxItems: small,
      uniqueItems: fc.boolean(),
    }),
    some({ properties: byName(part), required: fc.uniqueArray(name), additionalProperties: part }),
    some({ additionalProperties: part, maxProperties: small, propertyNames: leaf }),
    ...['anyOf', 'oneOf', 'allOf'].map((keyword) => fc.record({ [keyword]: list(tie('schema')) })),
  );
  return { schema: fc.oneof(one, merged(one, leaf)) };
});

export const schemas = fc
  .tuple(schema, schema)
  .map(([root, other]) => ({ ...root, $defs: { other } }));

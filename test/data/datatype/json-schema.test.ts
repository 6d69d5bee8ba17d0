import Ajv7 from 'ajv';
import addFormats from 'ajv-formats';
import Ajv from 'ajv/dist/2020.js';
import fc from 'fast-check';
import { Datatype, datatypeFromJsonSchema, registerDatatype } from 'sundrykit/data';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { sundryError } from '../../support/errors.js';
import { descriptors, jsonValues, schemas } from './json-arbitraries.js';
import { literal, object, union } from './support.js';

const options = { strict: false, ownProperties: true, code: { optimize: false } };
const [ajv, ajv7] = [addFormats(new Ajv(options)), addFormats(new Ajv7(options))];
const verdicts = (accepts, values) => values.map((value) => Boolean(accepts(value)));

test('Ajv accepts by toJsonSchema what the Datatype accepts', () => {
  let accepted = 0;
  fc.assert(
    fc.property(descriptors, jsonValues, (descriptor, values) => {
      const type = new Datatype(descriptor);
      const ours = verdicts(type.validate, values);
      expect(verdicts(ajv.compile(type.toJsonSchema()), values)).toEqual(ours);
      expect(verdicts(ajv7.compile(type.toJsonSchema({ target: 'draft-07' })), values)).toEqual(
        ours,
      );
      expect(verdicts(datatypeFromJsonSchema(type.toJsonSchema()).validate, values)).toEqual(ours);
      accepted += ours.filter(Boolean).length;
    }),
    { seed: 27, numRuns: 200 },
  );
  expect(accepted).toBeGreaterThan(1000);
});

test('datatypeFromJsonSchema accepts what Ajv accepts, or refuses the schema', () => {
  let translated = 0;
  fc.assert(
    fc.property(schemas, jsonValues, (schema, values) => {
      let type;
      try {
        type = datatypeFromJsonSchema(schema);
      } catch (error) {
        expect(error).toEqual(sundryError('ERR_UNSUPPORTED'));
        if (!error.message.includes('accepts no value')) return;
      }
      translated++;
      const ours = verdicts(type?.validate ?? (() => false), values);
      expect(ours).toEqual(verdicts(ajv.compile(schema), values));
    }),
    { seed: 27, numRuns: 400 },
  );
  expect(translated).toBeGreaterThan(200);
});

test('what JSON lacks is described in the form that convert reads', () => {
  const type = new Datatype(
    object({
      at: { t: 'date', label: 'Start', min: 0 },
      id: { t: 'uInt64', default: 1n },
      tags: { t: 'set', type: { t: 'string' } },
      by: { t: 'map', key: { t: 'uInt8' }, type: { t: 'bytes' } },
    }),
  );
  const json = { at: '2026-12-31T23:59:00Z', tags: ['a'], by: [[1, [255]]] };
  expect(ajv.validate(type.converting['~standard'].jsonSchema.input({}), json)).toBe(true);
  expect(ajv.validate(type.toJsonSchema(), json)).toBe(false);
  expect(type.convert(json).by.get(1)).toEqual(Uint8Array.of(255));
  expect(type.toJsonSchema().properties).toMatchObject({
    at: { title: 'Start', format: 'date-time', $comment: expect.stringContaining('further rules') },
    id: { type: 'string', default: '1' },
  });
  expect(() => type['~standard'].jsonSchema.output({ target: 'draft-2020-12' })).toThrow(
    sundryError('ERR_UNSUPPORTED', 'tags is of the type set'),
  );
  expect(() => type.toJsonSchema({ target: 'openapi-3.0' })).toThrow('target must be');
});

test('a custom datatype describes itself, or is refused', () => {
  registerDatatype('odd', { validate: (x) => x % 2 === 1 });
  registerDatatype('even', {
    validate: (x) => x % 2 === 0,
    toJsonSchema: () => ({ multipleOf: 2 }),
  });
  expect(new Datatype({ t: 'even' }).toJsonSchema().multipleOf).toBe(2);
  expect(() => new Datatype(object({ a: { t: 'odd' } })).toJsonSchema()).toThrow('a is a odd');
});

test('a tagged union is a oneOf, and comes back as a tagged union', () => {
  const schema = new Datatype(
    union(object({ k: literal('a') }), object({ k: literal('b') })),
  ).toJsonSchema();
  expect(schema.oneOf).toHaveLength(2);
  expect(datatypeFromJsonSchema(schema).issues({ k: 'c' })[0].code).toBe('invalid_tag');
});

test("Zod's schemas give Zod's verdicts", () => {
  const category = z.strictObject({
    name: z.string().min(1).describe('Shown'),
    mail: z.email().nullable().default(null),
    price: z.number().positive().multipleOf(0.01).optional(),
    get children() {
      return z.array(category).max(2).optional();
    },
  });
  const type = datatypeFromJsonSchema(z.toJSONSchema(category, { io: 'input' }));
  for (const child of [{}, { price: 19.99 }, { price: 0 }, { mail: 'a' }, { name: '' }, { x: 1 }]) {
    const value = { name: 'a', children: [{ name: 'b', ...child }] };
    const { validate } = type.converting['~standard'];
    expect(validate(value).value).toEqual(category.safeParse(value).data);
  }
});

test.each([
  [{ properties: { 'a/b': { not: {} } } }, 'not', '#/properties/a~1b'],
  [{ if: {}, then: {} }, 'if', '#'],
  [{ $ref: 'https://example.com/other.json' }, '$ref', '#'],
  [{ oneOf: [{ type: 'integer' }, { minimum: 2 }] }, 'oneOf', '#'],
  [{ items: { format: 'iban' } }, 'format', '#/items'],
  [{ enum: [[1]] }, 'enum', '#'],
])('%j is refused by name', (schema, keyword, pointer) => {
  expect(() => datatypeFromJsonSchema(schema)).toThrow(
    expect.objectContaining({ code: 'ERR_UNSUPPORTED', details: { keyword, pointer } }),
  );
});

test.each([
  { type: 'text' },
  { required: true },
  { pattern: '(' },
  { $ref: '#/$defs/none' },
  { $ref: '#' },
  { anyOf: [{ $ref: '#' }] },
])('the faulty schema %j is refused', (schema) => {
  expect(() => datatypeFromJsonSchema(schema)).toThrow(sundryError('ERR_INVALID_DATATYPE'));
});

test('notes are kept, and older drafts are read by their own rules', () => {
  const schema = { type: 'string', format: 'iban', title: 'IBAN', default: 5, 'x-order': 1 };
  expect(datatypeFromJsonSchema(schema, { ignoreFormats: ['iban'] }).descriptor).toEqual({
    t: 'string',
    label: 'IBAN',
    meta: { default: 5, 'x-order': 1 },
  });
  const { validate } = datatypeFromJsonSchema({
    $schema: 'http://json-schema.org/draft-04/schema#',
    definitions: { n: { type: 'number', minimum: 0, exclusiveMinimum: true, nullable: true } },
    items: [{ $ref: '#/definitions/n', maximum: 1 }],
    additionalItems: false,
  });
  expect([[5], [null], [0], [1, 1]].map(validate)).toEqual([true, true, false, false]);
});

import { Datatype, registerDatatype } from 'sundrykit/data';
import { describe, expect, test, vi } from 'vitest';
import { sundryError } from '../../support/errors.js';
import { faultsOf, literal, object, union } from './support.js';

const [text, byte] = [{ t: 'string' }, { t: 'uInt8' }];

describe.each([true, false])('compile: %s', (compile) => {
  const make = (descriptor, options) => new Datatype(descriptor, { compile, ...options });

  test.each([
    [literal(null), [null], [[0, 'invalid_value']]],
    [{ t: 'unknown' }, [null, [], ''], [[undefined, 'missing']]],
    [
      { t: 'number', above: 0, below: 1 },
      [0.5],
      [
        [0, 'too_small'],
        [1, 'too_big'],
      ],
    ],
    [{ t: 'number', multipleOf: 0.01 }, [19.99, -0.07, 1e21], [[0.005, 'not_multiple']]],
    [{ t: 'float32', above: 0 }, [1], [[1e-60, 'too_small']]],
    [{ t: 'string', maxLength: 1, unit: 'code-point' }, ['😀'], [['ab', 'too_big']]],
    [
      { t: 'string', pattern: 'a' },
      ['a'],
      [
        ['b', 'invalid_format'],
        [1, 'invalid_type'],
      ],
    ],
    [
      { t: 'tuple', types: [text, { ...byte, optional: true }] },
      [['a'], ['a', 1]],
      [
        [[], 'too_small'],
        [['a', 1, 2], 'too_big'],
        [['a', 'b'], '1 invalid_type'],
      ],
    ],
    [{ t: 'tuple', types: [text], rest: byte }, [['a', 1, 2]], [[['a', 1, 300], '2 too_big']]],
    [
      { t: 'set', type: byte, maxLength: 1 },
      [new Set([1])],
      [
        [[1], 'invalid_type'],
        [new Set([1, 2]), 'too_big'],
        [new Set([-1]), '0 too_small'],
      ],
    ],
    [
      { t: 'array', type: { t: 'unknown' }, unique: true },
      [[1, '1', [1], { 0: 1 }, null, 'null']],
      [[[{ a: 1, b: [2] }, 0, { b: [2], a: 1 }], '2 duplicate']],
    ],
    [
      object({ a: text }, { rest: byte }),
      [{ a: '', b: 1 }],
      [[{ a: '', b: '' }, 'b invalid_type']],
    ],
    [
      { t: 'record', key: { ...text, format: 'ipv4' }, type: byte },
      [{}],
      [[{ a: 1 }, 'a invalid_key']],
    ],
    [union(byte, { ...text, format: 'email' }), [1, 'a@b.c'], [['a', 'invalid_format']]],
  ])('%j', (descriptor, valid, invalid) => {
    const type = make(descriptor);
    for (const value of valid) expect(type.fromBinary(type.toBinary(value))).toStrictEqual(value);
    for (const [value, fault] of invalid)
      expect(faultsOf(() => type.parse(value))).toEqual([fault]);
  });

  test('a tagged union asks only the member with the tag, and explains by it', () => {
    const asked = vi.fn(() => true);
    const card = object({ number: { ...text, refine: asked }, kind: literal('card') });
    const bank = object({ kind: { t: 'enum', values: ['sepa', 'swift'] }, iban: text });
    const type = make({ ...union(card, bank), tag: 'kind' });
    expect(faultsOf(() => type.parse({ kind: 'swift', number: '1' }))).toEqual(['iban missing']);
    expect(asked).not.toHaveBeenCalled();
    expect(() => type.parse({})).toThrow(
      'kind must be one of "card", "sepa", "swift", got undefined',
    );
    expect([null, [], 'card'].filter(type.validate)).toEqual([]);
    expect([...type.toBinary({ kind: 'swift', iban: '' })]).toEqual([1, 3, 1, 1, 0]);
    expect(() => make({ ...union(card, card), tag: 'kind' })).toThrow(
      sundryError('ERR_INVALID_DATATYPE', 'tag must name a property'),
    );
  });

  test('refinements see only values that keep the other rules', () => {
    const isEven = { test: (n) => n % 2 === 0, message: (n) => `${n} is odd`, code: 'odd' };
    const range = make(
      object({
        from: { ...byte, refine: [isEven, (n) => n > 2] },
        to: { ...byte, optional: true },
      }),
    ).refine(({ from, to = 255 }) => from < to, { message: 'must follow from', path: ['to'] });
    expect(range.issues({ from: 1, to: 0 })).toEqual([
      { path: ['from'], message: '1 is odd', code: 'odd' },
      { path: ['from'], message: 'is not valid', code: 'custom' },
    ]);
    expect(() => range.convert({ from: '4', to: '3' })).toThrow('convert: to must follow from');
    const stricter = range.refine(({ from }) => from < 10, 'Too late.');
    expect(faultsOf(() => stricter.parse({ from: 12, to: 3 }))).toEqual(['to custom', 'custom']);
    expect(range.validate({ from: 12 })).toBe(true);
    expect(() => make({ ...text, refine: async () => false }).validate('')).toThrow('promise');
  });

  test("the descriptor's messages go first, and then the Datatype's", () => {
    const type = make(
      object({
        name: { ...text, minLength: 1, message: { missing: 'Say who you are.' } },
        pin: { ...text, pattern: '^\\d+$', message: 'Digits only.' },
        age: { ...byte, min: 18 },
        list: { t: 'array', type: byte, message: 'Not a list.' },
      }),
      { message: ({ code }, { min }) => (code === 'too_small' && min ? `Ab ${min}.` : undefined) },
    );
    expect(type.issues({ pin: 'x', age: 3, list: [300] }).map(({ message }) => message)).toEqual([
      'Say who you are.',
      'Digits only.',
      'Ab 18.',
      'must be an integer from 0 to 255, got 300',
    ]);
  });

  test('an unknown value is encoded whole, or refused', () => {
    const type = make({ t: 'unknown' });
    const value = {
      a: [undefined, -0, -(2n ** 70n), new Date(5)],
      b: new Map([[new Set([1]), NaN]]),
    };
    expect(type.fromBinary(type.toBinary(value))).toStrictEqual(value);
    expect(() => type.toBinary([/a/])).toThrow(sundryError('ERR_NOT_ENCODABLE', 'RegExp'));
    value.a.push(value);
    expect(() => type.toBinary(value)).toThrow(sundryError('ERR_LIMIT_EXCEEDED'));
  });
});

test('what a program has registered keeps its meaning, though we now use the name', () => {
  const seen = vi.fn(() => true);
  registerDatatype('note', { props: ['message', 'refine', 'define'], validate: seen });
  const descriptor = { t: 'note', message: 5, refine: 'yes', define: { a: 1 } };
  expect(new Datatype(descriptor).validate(1)).toBe(true);
  expect(seen).toHaveBeenCalledWith(1, descriptor);

  const file = new Datatype(literal(1)).toBinaryFile([1]);
  registerDatatype('literal', { t: 'string' });
  expect(new Datatype({ t: 'literal' }).validate('a')).toBe(true);
  expect(new Datatype(byte).fromBinaryFile(file)).toEqual([1]);
});

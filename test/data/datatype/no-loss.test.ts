import { Datatype } from 'sundrykit/data';
import { expect, test } from 'vitest';

const object = (...properties) => ({ t: 'object', properties });
const union = (...types) => ({ t: 'union', types });
const text = (n, more = {}) => ({ n, t: 'string', ...more });

test('each result of toBinary owns its bytes', () => {
  const type = new Datatype({ t: 'string' });
  const [kept, sent] = [type.toBinary('keep'), type.toBinary('send')];
  expect(sent.buffer.byteLength).toBe(7);
  structuredClone(sent, { transfer: [sent.buffer] });
  expect(type.fromBinary(kept)).toBe('keep');
});

test('writeBinary writes at an offset, or not at all', () => {
  const type = new Datatype({ t: 'string' });
  const target = new Uint8Array(7).fill(9);
  expect(() => type.writeBinary('ab', target, 3)).toThrow('room for 5 bytes');
  expect(type.writeBinary('ab', target.buffer, 1)).toBe(5);
  expect([...target]).toEqual([9, 1, 3, 2, 97, 98, 9]);
});

test.each([true, false])('a union keeps listed properties (compile: %s)', (compile) => {
  const [short, long] = [object(text('id')), object(text('id'), text('mail'))];
  const user = { id: '1', mail: 'a@b' };
  const back = (descriptor, value) => {
    const type = new Datatype(descriptor, { compile });
    return type.fromBinary(type.toBinary(value));
  };
  const reply = union(object(text('error', { optional: true })), object(text('data')));
  expect(back(reply, { data: 'x' })).toEqual({ data: 'x' });
  expect(back(union(short, long), { ...user, unlisted: 1 })).toEqual(user);
  for (const [wrap, value] of [
    [(type) => ({ t: 'array', type }), [user]],
    [(type) => ({ t: 'record', type }), { a: user }],
    [(type) => object({ ...type, n: 'a', nullable: true }), { a: user }],
    [(type) => union({ t: 'string' }, type), user],
  ]) {
    expect(back(union(wrap(short), wrap(long)), value)).toEqual(value);
  }
  expect(() => back(reply, { error: 'e', data: 'x' })).toThrow('each would drop a property');
  const bytes = new Datatype(union(short, long), { compile }).toBinary({ id: '1', unlisted: 1 });
  expect([...bytes]).toEqual([1, 3, 0, 1, 49]);
});

test('a union does not drop a property because the member that lists it refuses the value', () => {
  const [short, long] = [object(text('id')), object(text('id'), text('mail'))];
  const users = new Datatype(union(short, long));
  expect(() => users.toBinary({ id: '1', mail: 5 })).toThrow('would drop mail');
  const lists = new Datatype(union({ t: 'array', type: short }, { t: 'array', type: long }));
  expect(() => lists.toBinary([{ id: '1', mail: 'a' }, { id: '2' }])).toThrow('drop [0].mail');
  // Another tag shows that the value was never meant for that member.
  const tagged = (tag, field) => object({ n: 'kind', t: 'literal', value: tag }, text(field));
  const payment = new Datatype(
    union({ t: 'string' }, tagged('card', 'no'), tagged('sepa', 'iban')),
  );
  const bytes = payment.toBinary({ kind: 'card', no: '1', iban: 'x' });
  expect(payment.fromBinary(bytes)).toEqual({ kind: 'card', no: '1' });
});

test('coerce does not roll an impossible day over', () => {
  const type = new Datatype({ t: 'date', nullable: true });
  for (const day of ['2026-02-30', '2026-02-29', '2026-04-31T10:00Z', '2026-13-01']) {
    expect(type.coerce(day)).toBeNull();
  }
  expect(type.coerce('2024-02-29T23:00-02:00')).toEqual(new Date(Date.UTC(2024, 2, 1, 1)));
});

test('messages name every tag, the u flag and the bound that was given', () => {
  const tagged = (tag, field) => object({ n: 'kind', t: 'enum', values: [tag] }, text(field));
  const payment = new Datatype(union(tagged('card', 'number'), tagged('sepa', 'iban')));
  expect(payment.issues({ kind: 'cash' })).toEqual([
    {
      path: ['kind'],
      code: 'invalid_tag',
      message: 'must be one of "card", "sepa", got a string of length 4',
    },
  ]);
  expect(() => new Datatype({ t: 'string', pattern: '\\d\\-' })).toThrow('u flag');
  expect(() => new Datatype({ t: 'integer', min: 18 }).parse(3)).toThrow('integer of 18 or more');
});

import { Datatype, registerDatatype } from 'sundrykit/data';
import { expect, test } from 'vitest';
import { sundryError } from '../../support/errors.js';
import { faultsOf, object } from './support.js';

const [text, byte] = [{ t: 'string' }, { t: 'uInt8' }];
const treeOf = (value) =>
  new Datatype({
    t: 'node',
    define: { node: object({ value, children: { t: 'array', type: { t: 'node' }, default: [] } }) },
  });

test('a Datatype stands for a type, with the options of its place', () => {
  const age = new Datatype({ ...byte, max: 120, refine: (n) => n !== 13 });
  const type = new Datatype(
    object({ own: { t: age, min: 10, optional: true }, others: { t: 'array', type: age } }),
  );
  expect(type.validate({ others: [1] })).toBe(true);
  expect(faultsOf(() => type.parse({ own: 9, others: [121, 13] }))).toEqual([
    'own too_small',
    'others.0 too_big',
    'others.1 custom',
  ]);
});

test('each Datatype keeps its own definitions, and its descriptor is plain data', () => {
  const type = new Datatype({
    ...object({ words: { t: treeOf(text) }, numbers: { t: treeOf(byte) }, flag: { t: 'node' } }),
    define: { node: { t: 'boolean' } },
  });
  const input = {
    words: { value: 'a', children: [{ value: '1' }] },
    numbers: { value: 1, children: [{ value: '1' }] },
    flag: 'on',
  };
  for (const each of [type, new Datatype(JSON.parse(JSON.stringify(type.descriptor)))]) {
    const { words, numbers, flag } = each.convert(input);
    expect([words.children, numbers.children, flag]).toEqual([
      [{ value: '1', children: [] }],
      [{ value: 1, children: [] }],
      true,
    ]);
  }
});

test('a nested Datatype keeps what was registered when it was made', () => {
  registerDatatype('code', byte);
  const inner = new Datatype({ t: 'code' });
  registerDatatype('code', text);
  expect(new Datatype({ t: 'array', type: inner }).validate([1])).toBe(true);
});

test('definitions may use each other, within the limit on depth', () => {
  const define = {
    even: object({ next: { t: 'odd', optional: true } }),
    odd: object({ next: { t: 'even' } }),
  };
  const type = new Datatype({ t: 'even', define }, { maxDepth: 5 });
  const chain = (length) => Array.from({ length }).reduce((next) => ({ next }), {});
  expect([3, 4].map((length) => type.validate(chain(length)))).toEqual([false, true]);
  expect(() => type.validate(chain(20))).toThrow(sundryError('ERR_LIMIT_EXCEEDED'));
  expect(() => new Datatype({ t: 'a', define: { a: { t: 'b' }, b: { t: 'a' } } })).toThrow(
    sundryError('ERR_INVALID_DATATYPE', 'only itself'),
  );
});

test('a part that is used twice at every level does not blow up', () => {
  let type = new Datatype(byte);
  for (let level = 0; level < 40; level++) {
    type = new Datatype(object({ a: { t: type, optional: true }, b: { t: type, optional: true } }));
  }
  expect(type.validate({ a: { b: {} } })).toBe(true);
  expect(JSON.stringify([type.dump(), type.toJsonSchema()]).length).toBeLessThan(20_000);
});

test('pick, omit, partial and extend', () => {
  const user = new Datatype(
    object({ id: byte, name: text, role: { ...text, default: 'guest' } }, { strict: true }),
  );
  const namesOf = ({ descriptor }) => descriptor.properties.map(({ n }) => n);
  expect(namesOf(user.pick('role', 'id'))).toEqual(['id', 'role']);
  expect(faultsOf(() => user.omit('id').convert({ id: 1, name: '' }))).toEqual(['id unknown_key']);
  expect(user.partial().convert({ id: '1' })).toStrictEqual({ id: 1 });
  expect(user.partial('name').convert({ id: 1 })).toStrictEqual({ id: 1, role: 'guest' });
  const wider = user.extend([
    { n: 'mail', ...text },
    { n: 'id', ...text },
  ]);
  expect(namesOf(wider)).toEqual(['id', 'name', 'role', 'mail']);
  expect(wider.validate({ id: 'a', name: '', role: '', mail: '' })).toBe(true);
  expect(namesOf(user)).toEqual(['id', 'name', 'role']);

  // The children of a tree stay whole trees.
  const branches = treeOf(byte).pick('children');
  expect(faultsOf(() => branches.convert({ children: [{}] }))).toEqual([
    'children.0.value missing',
  ]);

  const refined = user.refine(({ id }) => id > 0);
  expect(refined.extend([]).validate({ id: 0, name: '', role: '' })).toBe(false);
  expect(() => refined.omit('id')).toThrow('call omit before refine');
  expect(() => user.pick('nmae')).toThrow(sundryError('ERR_INVALID_ARGUMENT', '"nmae"'));
  expect(() => new Datatype(text).partial()).toThrow(sundryError('ERR_INVALID_DATATYPE'));
});

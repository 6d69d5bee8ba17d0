import fc from 'fast-check';
import { arrayValues, buildSchema, entity, objectValues, unionOf } from 'sundrykit/data';
import { expect, test } from 'vitest';
import { sundryError } from '../../support/errors.js';
import { describeShared, sharedJson } from '../../support/shared.js';

const table = (name) => entity().id('id').name(name);
const users = buildSchema(table('users').prop('mentor', 'users'));
const posts = buildSchema(
  table('posts')
    .prop('author', users)
    .prop('likes', arrayValues(users))
    .prop('roles', objectValues(arrayValues(users))),
);

describeShared('ts-normalizr', () => {
  test.each(sharedJson('vectors/ts-normalizr.json').cases)('case %#', (vector) => {
    const built = {};
    for (const { name, id, props } of vector.schemas) {
      let builder = entity().id(id).name(name);
      for (const [key, prop] of Object.entries(props)) {
        const [[kind, target]] = Object.entries(prop);
        const wrap = { one: (x) => x, array: arrayValues, object: objectValues }[kind];
        builder = builder.prop(key, wrap(built[target] ?? target));
      }
      built[name] = buildSchema(builder);
    }
    expect(built[vector.schemas.at(-1).name][vector.method](vector.input)).toEqual(vector.out);
  });
});

test.each([{}, { id: null }, { id: NaN }, { id: {} }])('%j gives no row, but its path', (bad) => {
  const run = () => posts.normalizeMany([{ id: 1, roles: { 'a b': [{ id: 1 }, bad] } }]);
  expect(run).toThrow(sundryError('ERR_INVALID_ENTITY', '[0].roles["a b"][1] must have'));
  expect(run).toThrow(expect.objectContaining({ details: { path: [0, 'roles', 'a b', 1] } }));
});

test('a value of the wrong shape is refused', () => {
  for (const post of [{ author: [{ id: 1 }] }, { likes: { id: 1 } }, { roles: [] }]) {
    expect(() => posts.normalize({ id: 1, ...post })).toThrow(
      sundryError('ERR_INVALID_ENTITY', `${Object.keys(post)} must be`),
    );
  }
  expect(() => posts.normalize(null)).toThrow(sundryError('ERR_INVALID_ENTITY'));
  expect(() => posts.normalizeMany('abc')).toThrow(sundryError('ERR_INVALID_ARGUMENT'));
  expect(() => buildSchema(entity().name('a'))).toThrow(
    sundryError('ERR_INVALID_ARGUMENT', 'id()'),
  );
  expect(() => buildSchema(table('a').prop('b', 'bs')).normalize({ id: 1 })).toThrow(
    sundryError('ERR_INVALID_ARGUMENT', '"bs"'),
  );
});

test('an empty list gives every table', () => {
  expect(posts.normalizeMany([])).toEqual({ result: [], entities: { posts: {}, users: {} } });
});

test('null, undefined, Dates and ready ids are kept', () => {
  const at = new Date(5);
  const input = { id: 1, at, note: null, author: undefined, likes: [null, 7], roles: null };
  expect(posts.normalize(input).entities.posts[1]).toStrictEqual({ ...input, likes: [null, '7'] });
});

test('__proto__ and constructor are data, as ids, fields and table names', () => {
  const text = `[{"id":"__proto__","constructor":1,"__proto__":{"a":1}},{"id":"constructor"},
    {"id":"__proto__","__proto__":{"b":2}},{"id":"constructor","__proto__":{"c":3}}]`;
  const schema = buildSchema(table('__proto__'));
  const { result, entities } = schema.normalizeMany(JSON.parse(text));
  const rows = [
    '{"id":"__proto__","constructor":1,"__proto__":{"a":1,"b":2}}',
    '{"id":"constructor","__proto__":{"c":3}}',
  ];
  expect(JSON.stringify(entities)).toBe(
    `{"__proto__":{"__proto__":${rows[0]},"constructor":${rows[1]}}}`,
  );
  expect(JSON.stringify(schema.denormalize(result.slice(0, 2), entities))).toBe(`[${rows}]`);
  expect(() => schema.denormalize('toString', entities)).toThrow(sundryError('ERR_MISSING_ENTITY'));
});

test('repeats merge deeply without changing the input, unless a rule says otherwise', () => {
  const input = [
    { id: 1, a: 1, keep: 1, deep: { x: { p: 1 } }, list: [1, 2], object: {}, at: new Date(1) },
    {
      id: 1,
      a: null,
      keep: undefined,
      deep: { x: { q: 2 } },
      list: [3],
      object: 4,
      at: new Date(2),
    },
  ];
  const before = structuredClone(input);
  expect(users.normalizeMany(input).entities.users[1]).toEqual({
    ...input[1],
    keep: 1,
    deep: { x: { p: 1, q: 2 } },
  });
  const firstWins = buildSchema(table('users').merge((earlier) => earlier));
  expect(firstWins.normalizeMany(input).entities.users[1]).toEqual(input[0]);
  expect(input).toEqual(before);
});

test('plain data that is cyclic or very deep merges too', () => {
  const [a, b] = [{ a: 1 }, { b: 2 }];
  a.left = a.right = a;
  b.left = b.right = b;
  const nest = (leaf) => Array.from({ length: 50_000 }).reduce((inner) => ({ inner }), leaf);
  const row = users.normalizeMany([
    { id: 1, ring: a, deep: nest({ a: 1 }) },
    { id: 1, ring: b, deep: nest({ b: 2 }) },
  ]).entities.users[1];
  let leaf = row.deep;
  while (leaf.inner) leaf = leaf.inner;
  expect([row.ring.left.right.a, row.ring.left.right.b, leaf]).toEqual([1, 2, { a: 1, b: 2 }]);
});

test('a shared mentor is a repeat, not a cycle', () => {
  const mentor = { id: 3, name: 'Ada' };
  const { result, entities } = users.normalizeMany([1, 2].map((id) => ({ id, mentor })));
  const [one, two] = users.denormalize(result, entities);
  expect(one.mentor).toEqual(mentor);
  expect(two.mentor).toBe(one.mentor);
});

test('cyclic data and mutual schemas end in both directions, lazily or by name', () => {
  const lazy = buildSchema(
    table('people').prop(
      'books',
      arrayValues(() => books),
    ),
  );
  const books = buildSchema(table('books').prop('by', lazy));
  const named = buildSchema(
    table('people').prop('books', arrayValues('books')).define(table('books').prop('by', 'people')),
  );
  const person = { id: 'p', books: [] };
  person.books.push({ id: 'b', by: person });
  for (const schema of [lazy, named]) {
    const { result, entities } = schema.normalize(person);
    expect(entities).toEqual({
      people: { p: { id: 'p', books: ['b'] } },
      books: { b: { id: 'b', by: 'p' } },
    });
    const back = schema.denormalize(result, entities);
    expect(back.books[0].by).toBe(back);
  }
});

test('a chain 100,000 deep, and a lattice with 2^200 paths', () => {
  let chain = null;
  for (let id = 0; id < 100_000; id++) chain = { id, mentor: chain };
  const { result, entities } = users.normalize(chain);
  let length = 0;
  for (let user = users.denormalize(result, entities); user; user = user.mentor) length++;
  expect([Object.keys(entities.users).length, length]).toEqual([100_000, 100_000]);

  let lattice = null;
  for (let id = 0; id < 200; id++) lattice = { id, both: [lattice, lattice] };
  const nodes = buildSchema(table('nodes').prop('both', arrayValues('nodes')));
  expect(Object.keys(nodes.normalize(lattice).entities.nodes)).toHaveLength(200);
});

test('a reference without a row is refused, kept, dropped or replaced', () => {
  const entities = {
    posts: { 1: { id: 1, author: '9', likes: ['9', '2'] } },
    users: { 2: { id: 2 } },
  };
  const run = (onMissing) => posts.denormalize('1', entities, { onMissing });
  expect(run).toThrow(sundryError('ERR_MISSING_ENTITY', 'author refers to "9"'));
  expect(run('keep')).toEqual({ id: 1, author: '9', likes: ['9', { id: 2 }] });
  expect(run('drop')).toStrictEqual({ id: 1, likes: [{ id: 2 }] });
  expect(run((id, name) => ({ id, name })).author).toEqual({ id: '9', name: 'users' });
});

test('a union keeps its tag', () => {
  const owner = unionOf({ user: users, team: table('teams') }, 'type');
  const repos = buildSchema(table('repos').prop('owners', arrayValues(owner)));
  const repo = { id: 1, owners: ['user', 'team'].map((type) => ({ id: 5, type })) };
  const { result, entities } = repos.normalize(repo);
  expect(entities.repos[1].owners).toEqual(['user', 'team'].map((schema) => ({ id: '5', schema })));
  expect(repos.denormalize(result, entities)).toEqual(repo);
  expect(() => repos.normalize({ id: 1, owners: [{ id: 1, type: 'bot' }] })).toThrow(
    sundryError('ERR_INVALID_ENTITY', 'owners[0] must be tagged as one of user, team, got "bot"'),
  );
});

test('composite ids cannot collide', () => {
  const seats = buildSchema(entity().id(['row', 'seat']).name('seats'));
  const input = [
    { row: 'a,b', seat: 'c' },
    { row: 'a', seat: 'b,c' },
  ];
  expect(seats.normalizeMany(input).result).toEqual(['["a,b","c"]', '["a","b,c"]']);
});

test('an id in place of an entity stays a reference when the entity has a preprocess', () => {
  const users = entity((user) => ({ ...user, seen: true }))
    .id('id')
    .name('users');
  const schema = buildSchema(table('posts').prop('author', users));
  expect(
    schema.normalizeMany([
      { id: 1, author: 7 },
      { id: 2, author: { id: 8 } },
    ]).entities,
  ).toEqual({
    posts: { 1: { id: 1, author: '7' }, 2: { id: 2, author: '8' } },
    users: { 8: { id: 8, seen: true } },
  });
  expect(() => schema.normalize({ id: 1, author: {} })).toThrow('as its id');
});

test('id and preprocess functions get the parent and key, and the id is not converted', () => {
  const tags = entity((text, post, key) => ({ text, of: `${post.id}.${key}` }))
    .id((tag, post) => post.id * 100 + tag.text.length)
    .name('tags');
  const schema = buildSchema(table('posts').prop('tags', arrayValues(tags)));
  expect(schema.normalize({ id: 1, tags: ['abc'] }).entities).toEqual({
    posts: { 1: { id: 1, tags: [103] } },
    tags: { 103: { text: 'abc', of: '1.tags' } },
  });
});

test('denormalize undoes normalize for any graph', () => {
  const nodes = buildSchema(table('nodes').prop('next', 'nodes').prop('all', arrayValues('nodes')));
  const node = fc.record({
    data: fc.jsonValue(),
    next: fc.option(fc.nat()),
    all: fc.array(fc.nat(), { maxLength: 2 }),
  });
  fc.assert(
    fc.property(fc.array(node, { minLength: 1, maxLength: 6 }), (plans) => {
      const graph = plans.map(({ data }, id) => ({ id, data }));
      const at = (index) => (index === null ? null : graph[index % graph.length]);
      plans.forEach(({ next, all }, id) =>
        Object.assign(graph[id], { next: at(next), all: all.map(at) }),
      );
      const { result, entities } = nodes.normalizeMany(graph);
      expect(nodes.denormalize(result, entities)).toEqual(graph);
    }),
  );
});

import { arrayValues, buildEnvelope, buildSchema, entity, nested } from 'sundrykit/data';
import { expect, test, vi } from 'vitest';
import { sundryError } from '../../support/errors.js';

const table = (name, preprocess) => entity(preprocess).id('id').name(name);
const users = buildSchema(table('users'));

test('a relation reaches into plain objects, and callbacks are told of the nearest one', () => {
  const seen = vi.fn((user) => user);
  const people = buildSchema(table('users', seen));
  const meta = nested({ owner: people, edits: arrayValues(nested({ by: people })) });
  const posts = buildSchema(table('posts').prop('meta', meta));
  const post = {
    id: 1,
    meta: { views: 3, owner: { id: 7 }, edits: [{ at: 5, by: { id: 8 } }, null] },
  };
  const { result, entities } = posts.normalize(post);
  expect(entities).toEqual({
    posts: { 1: { id: 1, meta: { views: 3, owner: '7', edits: [{ at: 5, by: '8' }, null] } } },
    users: { 7: { id: 7 }, 8: { id: 8 } },
  });
  expect(seen).toHaveBeenLastCalledWith({ id: 8 }, post.meta.edits[0], 'by');
  expect(posts.denormalize(result, entities)).toEqual(post);
  expect(() => posts.normalize({ id: 1, meta: { edits: [{ by: {} }] } })).toThrow(
    'meta.edits[0].by',
  );
});

test('a key with a dot is a key, and is refused where it was meant as a path', () => {
  const posts = buildSchema(table('posts').prop('meta.owner', users));
  expect(posts.normalize({ id: 1, 'meta.owner': { id: 7 } }).entities.users).toEqual({
    7: { id: 7 },
  });
  expect(() => posts.normalize({ id: 1, meta: { owner: { id: 7 } } })).toThrow(
    sundryError('ERR_INVALID_ENTITY', 'nested({ owner'),
  );
});

test.each([users, buildSchema(table('users').prop('boss', 'users'))])(
  'an envelope keeps what is around its entities, and the later of two wins',
  (people) => {
    const page = buildEnvelope(nested({ data: arrayValues(people), viewer: 'users' }));
    const response = { next: 2, data: [{ id: 1, name: 'A' }], viewer: { id: 1, name: 'B' } };
    const { result, entities } = page.normalize(response);
    expect(result).toEqual({ next: 2, data: ['1'], viewer: '1' });
    expect(page.denormalize(result, entities)).toEqual({ ...response, data: [response.viewer] });
  },
);

test('merging keeps the identity of all that has not changed, and changes no input', () => {
  const posts = buildSchema(table('posts').prop('likes', arrayValues(users)));
  const fetched = (title) => [
    { id: 1, title, at: new Date(5), tags: [{ a: NaN }], likes: [{ id: 7, home: { city: 'A' } }] },
    { id: 2, likes: [] },
  ];
  const tablesOf = (title) => posts.normalizeMany(fetched(title)).entities;
  const store = { ...tablesOf('old'), other: {} };
  const before = structuredClone(store);
  expect(posts.mergeEntities(store, tablesOf('old'))).toBe(store);

  const next = posts.mergeEntities(store, tablesOf('new'));
  expect(next.posts[1]).toEqual({ ...store.posts[1], title: 'new' });
  for (const part of [(x) => x.users, (x) => x.other, (x) => x.posts[2], (x) => x.posts[1].likes]) {
    expect(part(next)).toBe(part(store));
  }
  const moved = posts.mergeEntities(store, { users: { 7: { home: { zip: 1 } }, 8: { id: 8 } } });
  expect(moved.users).toEqual({ 7: { id: 7, home: { city: 'A', zip: 1 } }, 8: { id: 8 } });
  expect(store).toEqual(before);
  expect(posts.mergeEntities({}, {})).toEqual({ posts: {}, users: {} });
});

test("merging follows the entity's own rule, and ends at a cycle", () => {
  const counters = buildSchema(
    table('counters').merge((a, b) => Object.assign(a, { n: a.n + b.n })),
  );
  const store = counters.normalize({ id: 1, n: 1 }).entities;
  expect(counters.mergeEntities(store, store).counters[1].n).toBe(2);
  expect(store.counters[1].n).toBe(1);

  const ringed = () => {
    const ring = [];
    ring.push(ring, ring);
    return users.normalize({ id: 1, ring }).entities;
  };
  expect(users.mergeEntities(ringed(), ringed())).toEqual(ringed());
});

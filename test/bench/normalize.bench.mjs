import { deepStrictEqual } from 'node:assert';
import { normalize, schema } from 'normalizr';
import { createRng } from '../../dist/esm/core/index.js';
import { arrayValues, buildSchema, entity } from '../../dist/esm/data/index.js';
import { compare } from './compare.mjs';
import { received, times } from './inputs.mjs';

const rng = createRng('data');

/** In a single pass, the median depends on whose turn a garbage collection falls in. */
const tenTimes = (job) => () => {
  for (let i = 0; i < 9; i++) job();
  return job();
};

async function normalising(name, userCount) {
  const user = (id = rng.int(1, userCount)) => ({ id: `u${id}`, name: `User ${id}`, karma: id });
  const comment = (id) => ({ id, text: `Comment ${id}`, by: user() });
  const input = received(
    times(2000, (i) => ({
      id: `a${i}`,
      title: `Article ${i}`,
      author: user(),
      comments: times(5, (k) => comment(`c${i * 5 + k}`)),
    })),
  );
  const table = (name) => entity().id('id').name(name);
  const users = buildSchema(table('users'));
  const comments = buildSchema(table('comments').prop('by', users));
  const articles = buildSchema(
    table('articles').prop('author', users).prop('comments', arrayValues(comments)),
  );
  const theirUsers = new schema.Entity('users');
  const theirComments = new schema.Entity('comments', { by: theirUsers });
  const theirArticles = new schema.Entity('articles', {
    author: theirUsers,
    comments: [theirComments],
  });
  await compare(name, {
    target: 3,
    ours: tenTimes(() => articles.normalizeMany(input)),
    peers: { normalizr: tenTimes(() => normalize(input, [theirArticles])) },
  });
}

await normalising('normalise 2,000 articles by 500 users', 500);
await normalising('normalise 2,000 articles, users seldom repeated', 1e6);

const users = buildSchema(entity().id('id').name('users'));
const posts = buildSchema(entity().id('id').name('posts').prop('by', users));
const theirPosts = new schema.Entity('posts', { by: new schema.Entity('users') });
for (const count of [20, 5000]) {
  const input = received(times(count, (id) => ({ id: id + 1, by: { id: rng.int(1, count) } })));
  const repeated = (job) => () => times(50_000 / count, () => void job()) && job();
  await compare(`normalise ${count} small entities with numeric ids`, {
    target: 3,
    agree: (ours, theirs) => deepStrictEqual(ours.result, theirs.result.map(String)),
    ours: repeated(() => posts.normalizeMany(input)),
    peers: { normalizr: repeated(() => normalize(input, [theirPosts])) },
  });
}

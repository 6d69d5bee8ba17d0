import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { sundryError } from '../support/errors.js';
import { setUp } from './support.js';

afterEach(() => vi.useRealTimers());

test('a key expires at its time, which an increment does not extend', async () => {
  vi.useFakeTimers({ toFake: ['performance'] });
  const { store } = setUp().manager;
  await store.set('a:kept', 'old', { ttl: 10 });
  await store.set('a:kept', 'new');
  expect(await store.increment('a:hits', 2, { ttl: 1000 })).toBe(2);
  vi.advanceTimersByTime(999);
  expect(await store.increment('a:hits', -5, { ttl: 1000 })).toBe(-3);
  expect(await store.keys('a:')).toEqual(['a:kept', 'a:hits']);
  vi.advanceTimersByTime(1);
  expect(await store.keys()).toEqual(['a:kept']);
  expect(await store.increment('a:hits')).toBe(1);
});

test('sweeping drops no live key', async () => {
  vi.useFakeTimers({ toFake: ['performance'] });
  const { store } = setUp().manager;
  for (let i = 0; i < 3000; i++) {
    await store.set(`${i}`, i, { ttl: i % 2 ? 1 : 1e6 });
    vi.advanceTimersByTime(1);
  }
  expect(await store.keys()).toHaveLength(1500);
});

test('bad arguments are refused and change nothing', async () => {
  const { store } = setUp().manager;
  const refused = (text) => sundryError('ERR_INVALID_ARGUMENT', text);
  await store.set('name', 'Ann');
  await expect(store.increment('name')).rejects.toEqual(refused('"name" must hold a number'));
  await expect(store.increment('n', NaN)).rejects.toEqual(refused('by'));
  await expect(store.set('name', 1, { ttl: -1 })).rejects.toEqual(refused('ttl'));
  await expect(store.get(7)).rejects.toEqual(refused('key'));
  await expect(store.get('a', { timeout: -1 })).rejects.toEqual(refused('timeout'));
  expect([await store.keys(), await store.get('name')]).toEqual([['name'], 'Ann']);
});

test('any value beside an error comes back as structuredClone gives it', async () => {
  const { store } = setUp().manager;
  const kinds = { withBigInt: true, withDate: true, withMap: true, withSet: true };
  const values = fc.anything({ ...kinds, withTypedArray: true, withSparseArray: true });
  await fc.assert(
    fc.asyncProperty(values, async (value) => {
      const error = new RangeError('r');
      error.cause = error;
      await store.set('key', [value, error]);
      const [back, errorBack] = await store.get('key');
      expect(back).toEqual(structuredClone(value));
      expect(errorBack).toBeInstanceOf(RangeError);
      expect(errorBack.cause).toBe(errorBack);
    }),
  );
});

import { clusterByKey, fingerprint } from 'sundrykit/text';
import { expect, test } from 'vitest';
import { sundryError } from '../../support/errors.js';

test('clusters keep their spellings, and any string is ordinary data', async () => {
  const key = (text) => fingerprint(text, { stopWords: ['AND'] });
  const names = [
    'Salt and Pepper',
    'Salt Pepper',
    'Salt Pepper',
    'constructor',
    '__proto__',
    'proto',
  ];
  expect(await clusterByKey(names, { key })).toEqual([
    {
      name: 'Salt Pepper',
      key: 'pepper salt',
      count: 3,
      bucket: { 'Salt and Pepper': 1, 'Salt Pepper': 2 },
    },
    { name: '__proto__', key: 'proto', count: 2, bucket: { ['__proto__']: 1, proto: 1 } },
  ]);
});

test('a bucket is a record, a Map or any list, and is checked', async () => {
  const expected = [{ name: 'façade', key: 'facade', count: 3, bucket: { facade: 1, façade: 2 } }];
  const counts = { facade: 1, façade: 2, alone: 9 };
  for (const bucket of [
    counts,
    new Map(Object.entries(counts)),
    ['facade', 'façade', 'façade'].values(),
  ]) {
    expect(await clusterByKey(bucket)).toEqual(expected);
  }
  for (const bucket of ['text', null, [1], { a: -1 }, { a: '1' }, Promise.resolve([])]) {
    await expect(clusterByKey(bucket)).rejects.toEqual(sundryError('ERR_INVALID_ARGUMENT'));
  }
  await expect(clusterByKey(['a'], { key: () => undefined })).rejects.toEqual(
    sundryError('ERR_INVALID_ARGUMENT', 'key'),
  );
});

test('strings with an empty key are no cluster', async () => {
  expect(await clusterByKey(['-', '?', '%', ''])).toEqual([]);
});

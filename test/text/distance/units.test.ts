import {
  closest,
  clusterByDistance,
  damerauLevenshtein,
  jaroWinklerDistance,
  levenshtein,
} from 'sundrykit/text';
import { expect, test } from 'vitest';
import { sundryError } from '../../support/errors.js';

test.each([
  [levenshtein, '𠮷田', '吉田', [2, 1, 1]],
  [damerauLevenshtein, '😀🎉', '🎉😀', [4, 1, 1]],
  [levenshtein, 'a👨‍👩‍👧', 'a', [8, 5, 1]],
  [levenshtein, 'e\u0301', 'é', [2, 2, 0]],
])('each unit counts in its own way: %#', (distance, a, b, expected) => {
  const units = [undefined, 'code-point', 'grapheme'];
  expect(units.map((unit) => distance(a, b, { unit }))).toEqual(expected);
});

test('whatever measures takes a unit', async () => {
  const unit = 'code-point';
  expect(jaroWinklerDistance('😀bcd', '😀bdc', { unit })).toBe(jaroWinklerDistance('abcd', 'abdc'));
  expect(closest('𠮷田', ['吉田'], { max: 1, unit })).toBe('吉田');
  for (const distance of [
    'levenshtein',
    'damerau',
    (a, b, options) => levenshtein(a, b, options),
  ]) {
    expect(await clusterByDistance(['𠮷田', '吉田'], { distance })).toEqual([]);
    expect((await clusterByDistance(['𠮷田', '吉田'], { distance, unit }))[0].bucket).toEqual({
      𠮷田: 1,
      吉田: 1,
    });
  }
  expect(() => levenshtein('a', 'b', { unit: 'byte' })).toThrow(
    sundryError('ERR_INVALID_ARGUMENT', 'unit'),
  );
});

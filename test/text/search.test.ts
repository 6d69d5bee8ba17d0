import fc from 'fast-check';
import { createSearch } from 'sundrykit/text';
import { expect, test } from 'vitest';
import { sundryError } from '../support/errors.js';

const PLACES = [
  'New Londonderry',
  'Londonderry',
  'London',
  'Landon',
  'São Paulo',
  'Zürich',
  'New York',
  'Straße',
  'Αθήνα',
  '東京都庁',
  '서울특별시',
  "L'Aquila",
  'Cafe\u0301 😀 Noir',
];
const places = createSearch(PLACES);
const highlighted = ({ matches }) =>
  matches.flatMap(({ value, ranges }) => ranges.map(({ start, end }) => value.slice(start, end)));

test('a whole match comes before a start, a start before a typo, and a short text before a long', () => {
  const results = places.search('london');
  expect(results.map(({ item }) => item)).toEqual([
    'London',
    'Londonderry',
    'New Londonderry',
    'Landon',
  ]);
  expect(results[0]).toEqual({
    item: 'London',
    index: 2,
    score: 1,
    matches: [{ value: 'London', ranges: [{ start: 0, end: 6 }] }],
  });
  expect(places.search('london', { limit: 2 })).toEqual(results.slice(0, 2));
});

test.each([
  ['sao pualo', 'São Paulo', ['São Paulo']],
  ['ZURICH', 'Zürich', ['Zürich']],
  ['york new', 'New York', ['New', 'York']],
  ['newyork', 'New York', ['New York']],
  ['strasse', 'Straße', ['Straße']],
  ['ΑΘΗΝΑ', 'Αθήνα', ['Αθήνα']],
  ['京都', '東京都庁', ['京都']],
  ['서우', '서울특별시', ['서울']],
  ['laquila', "L'Aquila", ["L'Aquila"]],
  ['noir café', 'Cafe\u0301 😀 Noir', ['Cafe\u0301', 'Noir']],
  ['derry', 'Londonderry', ['derry']],
])('%s finds %s', (query, item, parts) => {
  const [first] = places.search(query);
  expect([first.item, highlighted(first)]).toEqual([item, parts]);
});

test('nothing is found for an empty query, an absent word, or a typo that is not allowed', () => {
  expect(['', ' ?', 'york tokyo'].flatMap((query) => places.search(query))).toEqual([]);
  expect(createSearch(PLACES, { maxTypos: 0 }).search('lindon')).toEqual([]);
});

test('fields may be nested, lists, numbers, missing, computed and weighted', () => {
  const books = [
    { title: 'On Herbert', author: { name: 'Ann Lee' }, tags: null },
    { title: 'Dune', author: { name: 'Frank Herbert' }, tags: [{ label: 'desert' }], year: 1965 },
  ];
  const year = { name: 'published', get: (book) => book.year };
  const { search } = createSearch(books, {
    keys: ['title', { name: 'author.name', weight: 3 }, 'tags.label', year],
  });
  expect(search('herbert').map(({ index }) => index)).toEqual([1, 0]);
  const [found, ...rest] = search('1965 desrt dune');
  expect([found.item, rest]).toEqual([books[1], []]);
  expect(found.matches.map(({ key }) => key).sort()).toEqual(['published', 'tags.label', 'title']);
});

test('a word is found after any one typo, wherever it stands', () => {
  const letters = (minLength) =>
    fc.string({ unit: fc.constantFrom(...'abcd'), minLength, maxLength: 12 });
  fc.assert(
    fc.property(
      letters(4),
      letters(0),
      letters(0),
      fc.nat(),
      fc.nat(3),
      (word, before, after, place, kind) => {
        const at = place % (word.length - 1);
        const [one, two] = word.slice(at);
        const typo =
          word.slice(0, at) +
          [two, `x${two}`, `x${one}${two}`, two + one][kind] +
          word.slice(at + 2);
        const [result] = createSearch([`${before} ${word} ${after}`]).search(typo);
        expect(highlighted(result)).toHaveLength(1);
      },
    ),
    { numRuns: 1000 },
  );
});

test.each([
  [() => createSearch('abc'), 'items'],
  [() => createSearch([{ a: 'x' }]), 'keys'],
  [() => createSearch([{ a: {} }], { keys: ['a'] }), 'field a'],
  [() => createSearch([], { keys: 'a' }), 'keys'],
  [() => createSearch([], ['a']), 'keys'],
  [() => places.search('a', 5), 'limit'],
  [() => places.search(undefined), 'query'],
])('bad input is refused: %#', (call, word) => {
  expect(call).toThrow(sundryError('ERR_INVALID_ARGUMENT', word));
});

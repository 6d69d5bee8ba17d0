import fc from 'fast-check';
import { KeywordParser } from 'sundrykit/text';
import { expect, test } from 'vitest';
import { sundryError } from '../support/errors.js';

test.each([
  ['c++', 'I like C++, not c++11', ['C++'], 'I like , not c++11'],
  ['#', 'a # b #c', ['#'], 'a b #c'],
  ['.net', '.NET and asp.net', ['.NET'], 'and asp.net'],
  ['café', 'CAFÉ cafés', ['CAFÉ'], 'cafés'],
  ['café', 'un cafe\u0301 noir', ['cafe\u0301'], 'un noir'],
  ['cafe', 'cafe\u0301 décafe 𝐀cafe', [], 'cafe\u0301 décafe 𝐀cafe'],
  ['да', 'Да, когда', ['Да'], ', когда'],
  ['明日', '明日会議', ['明日'], '会議'],
  ['🔥', 'hot 🔥🔥', ['🔥'], 'hot 🔥'],
  ['can', "I can't go", [], "I can't go"],
  ['can', "'can' or can’t", ['can'], "'' or can’t"],
  ["can't", 'I can’t', ['can’t'], 'I'],
  ['hôtel', "à l'hôtel", ['hôtel'], "à l'"],
  ['5', '5, not 3.5 or 5,000', ['5'], ', not 3.5 or 5,000'],
  ['👍', 'ok 👍🏽', ['👍🏽'], 'ok'],
  ['❤', 'I ❤️ it', ['❤️'], 'I it'],
  ['👩', '👩‍💻', [], '👩‍💻'],
  ['🇪🇸', '🇩🇪🇸🇪', [], '🇩🇪🇸🇪'],
  ['next week', 'go next  week', ['next  week'], 'go'],
  ['next week', 'go next\xa0week', ['next\xa0week'], 'go'],
  ['go', 'go\nGO on', ['GO'], 'go\n on'],
  ['a a', 'a a A', ['a A'], 'a'],
  ['(a|b)-[c]\\', 'x (a|b)-[c]\\', ['(a|b)-[c]\\'], 'x'],
  [/p(\d)(x)?/, 'p1 p2', ['p1'], 'p2'],
  [/#\w+/g, '#a b #c', ['#a', '#c'], 'b'],
  [/\d*/, 'a 12', ['12'], 'a'],
])('%s in %j', (keyword, text, matches, leftovers) => {
  const parser = new KeywordParser(keyword);
  const expected = { matches: matches.length ? [{ name: 'Default', matches }] : [], leftovers };
  expect([parser.parse(text), parser.parse(text)]).toStrictEqual([expected, expected]);
});

test('positions are those of the original text', () => {
  const parser = new KeywordParser([{ name: 'Tag', keywords: [/#\w+/g] }, 'today']);
  expect(parser.parse('#a ship  Today #b', { positions: true }).matches).toEqual([
    {
      name: 'Tag',
      matches: ['#a', '#b'],
      positions: [
        { start: 0, end: 2 },
        { start: 15, end: 17 },
      ],
    },
    { name: 'Default', matches: ['Today'], positions: [{ start: 9, end: 14 }] },
  ]);
});

test('any word is found where it stands, and nothing else is lost', () => {
  const word = fc.string({ unit: 'binary', minLength: 1 }).filter((each) => !/\s/.test(each));
  fc.assert(
    fc.property(fc.array(word, { minLength: 1 }), (words) => {
      const text = words.join(' ');
      const { matches, leftovers } = new KeywordParser(words.at(-1)).parse(text, {
        positions: true,
      });
      expect(matches[0].positions).toEqual([
        { start: text.length - words.at(-1).length, end: text.length },
      ]);
      expect(leftovers).toBe(words.slice(0, -1).join(' '));
    }),
  );
});

test.each([[5], [''], [undefined], [{ name: 'a' }], [{ keywords: [] }], [[['a']]]])(
  '%j is refused',
  (parsers) => {
    expect(() => new KeywordParser(parsers)).toThrow(sundryError('ERR_INVALID_ARGUMENT'));
  },
);

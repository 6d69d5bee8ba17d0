import { stripVTControlCharacters } from 'node:util';
import fc from 'fast-check';
import { displayWidth, stripAnsi, truncate, wrap } from 'sundrykit/text';
import { expect, test } from 'vitest';
import { graphemesOf } from '../../src/core/terminal/graphemes.js';
import { sundryError } from '../support/errors.js';

const FAMILY = '👨‍👩‍👧';
const [RED, PLAIN] = ['\x1b[31m', '\x1b[39m'];
const link = (text) => `\x1b]8;;https://example.com/a?b=c\x1b\\${text}\x1b]8;;\x07`;
const PIECES = ['a', 'word', ' ', '  ', '-', '東', '。', 'e\u0301', FAMILY, '🇩🇪', '👍🏽', RED, PLAIN];
const mixed = fc
  .array(fc.constantFrom(...PIECES), { maxLength: 40, size: 'max' })
  .map((pieces) => pieces.join(''));

test.each([
  ['abc', 3],
  ['東京ｱＡ', 7],
  ['e\u0301\u200b', 1],
  ['한'.normalize('NFD'), 2],
  [`${FAMILY}🇩🇪👍🏽1️⃣❤️`, 10],
  ['❤©→', 3],
  ['ที่', 1],
  ['𠮷', 2],
  [`${RED}a${link('bc')}\x1b(B\x1b[38:2::1:2:3m`, 3],
  ['ab\r\nabcd\n', 4],
])('%j takes %d columns', (text, width) => {
  expect(displayWidth(text)).toBe(width);
});

test('a long text has the graphemes that the runtime finds in it whole', () => {
  const text = `${`${PIECES.join('')}🇩🇪🇫🇷x`.repeat(70)}e${'\u0301'.repeat(700)}\r\n`;
  expect(graphemesOf(text)).toEqual(
    Array.from(new Intl.Segmenter().segment(text), ({ segment }) => segment),
  );
});

test.each([
  ['abcdef', 6, {}, 'abcdef'],
  ['abcdef', 4, {}, 'abc…'],
  ['abcdef', 4, { position: 'start' }, '…def'],
  ['abcdef', 4, { position: 'middle' }, 'ab…f'],
  ['abcdef', 2, { ellipsis: '...' }, 'ab'],
  ['abcdef', 0, {}, ''],
  ['東京都', 4, {}, '東…'],
  [FAMILY.repeat(3), 5, {}, `${FAMILY}${FAMILY}…`],
  [`${RED}abcdef${PLAIN}`, 3, {}, `${RED}ab…${PLAIN}`],
  [link('abcdef'), 3, {}, link('ab…')],
  ['abcd\r\nab', 3, {}, 'ab…\r\nab'],
])('%j cut to %d with %j', (text, width, options, cut) => {
  expect(truncate(text, width, options)).toBe(cut);
});

test.each([
  ['The quick brown fox', 9, 'The quick\nbrown fox'],
  ['  one two\n\nthree', 6, '  one\ntwo\n\nthree'],
  ['one two\r\nx', 3, 'one\r\ntwo\r\nx'],
  ['a well-known --flag', 8, 'a well-\nknown\n--flag'],
  ['a abcdefgh', 3, 'a\nabc\ndef\ngh'],
  ['to 10\xa0km', 6, 'to\n10\xa0km'],
  ['今日は、「晴れ」です。', 6, '今日\nは、\n「晴\nれ」で\nす。'],
  ['ฉันรักภาษาไทย', 6, 'ฉันรัก\nภาษา\nไทย'],
  [`${RED}one ${PLAIN}two`, 3, `${RED}one\n${PLAIN}two`],
  ['a\tb', 20, 'a       b'],
  ['東京', 1, '東\n京'],
])('%j wrapped at %d', (text, width, wrapped) => {
  expect(wrap(text, width)).toBe(wrapped);
});

test('a long word may be kept whole', () => {
  expect(wrap('see example.com/abc now', 5, { breakWords: false })).toBe(
    'see\nexample.com/abc\nnow',
  );
});

test('any text fits, and loses no escape sequence; wrapped, it loses only spaces', () => {
  const escapesIn = (text) =>
    text
      .split('\x1b')
      .slice(1)
      .map((rest) => rest.slice(0, 4));
  const position = fc.constantFrom('start', 'middle', 'end');
  fc.assert(
    fc.property(mixed, fc.integer({ min: 2, max: 12 }), position, (text, width, position) => {
      expect(stripAnsi(text)).toBe(stripVTControlCharacters(text));
      for (const result of [wrap(text, width), truncate(text, width, { position })]) {
        expect(displayWidth(result)).toBeLessThanOrEqual(width);
        expect(escapesIn(result)).toEqual(escapesIn(text));
      }
      expect(wrap(text, width).replace(/\s/g, '')).toBe(text.replace(/\s/g, ''));
    }),
    { numRuns: 500 },
  );
});

test('bad widths and options are refused', () => {
  for (const call of [
    () => wrap('a', 0),
    () => wrap('a'),
    () => truncate('a', -1),
    () => truncate('a', 1, '…'),
  ]) {
    expect(call).toThrow(sundryError('ERR_INVALID_ARGUMENT'));
  }
});

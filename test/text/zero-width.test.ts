import fc from 'fast-check';
import {
  decodeZeroWidth,
  decodeZeroWidthNumbers,
  encodeZeroWidth,
  encodeZeroWidthNumbers,
  findInvisible,
  splitZeroWidth,
  stripInvisible,
} from 'sundrykit/text';
import { expect, test } from 'vitest';
import { sundryError } from '../support/errors.js';

const FORMS = [...[2, 3, 4, 5, 6, 7, 8].map((base) => ({ base })), { alphabet: 'ternary' }];
const NEEDED = [
  '👨\u200d👩\u200d👧',
  '👩🏽\u200d💻',
  '🏳\ufe0f\u200d🌈',
  '❤\ufe0f',
  '1\ufe0f\u20e3',
  '🏴\u{e0067}\u{e0062}\u{e0073}\u{e0063}\u{e0074}\u{e007f}',
  'می\u200cخواهم',
  'क्\u200dष',
  'ශ්\u200dරී',
  'ᠬᠠᠷ\u180eᠠ',
  '葛\u{e0100}',
];

test('the wire format', () => {
  // A is 145 in base 6 and 2102 in base 3.
  expect(encodeZeroWidth('A\0')).toBe('\u200f\u200b\u200e\u200c\u200d');
  expect(encodeZeroWidth('A\0', { alphabet: 'ternary' })).toBe(
    '\u200d\u200b\u180e\u200d\xad\u180e',
  );
});

test.each(FORMS)('with %j, a message survives among emoji and joined scripts', (options) => {
  const visible = fc.constantFrom('', 'plain', ...NEEDED);
  const numbers = fc.array(fc.maxSafeNat(), { minLength: 2 });
  fc.assert(
    fc.property(
      fc.string({ unit: 'binary' }),
      numbers,
      visible,
      visible,
      (rest, list, before, after) => {
        const message = `a${rest}`;
        const text = before + encodeZeroWidth(message, options) + after;
        expect(decodeZeroWidth(text, options)).toBe(message);
        expect(stripInvisible(text)).toBe(before + after);
        expect(
          decodeZeroWidthNumbers(before + encodeZeroWidthNumbers(list, options) + after, options),
        ).toEqual(list);
      },
    ),
  );
});

test('text without a message gives nothing', () => {
  expect([
    decodeZeroWidth(''),
    decodeZeroWidth(NEEDED.join(' ')),
    decodeZeroWidthNumbers('a'),
  ]).toEqual(['', '', []]);
});

test.each(['Hi there', 'Привет', '日本語です', '😀😎'])(
  '%s may be cut anywhere by visible text',
  (message) => {
    const hidden = encodeZeroWidth(message);
    for (let at = 0; at < hidden.length; at++) {
      expect(decodeZeroWidth(`${hidden.slice(0, at)}👩\u200d💻 x${hidden.slice(at)}`)).toBe(
        message,
      );
    }
    expect(decodeZeroWidth([...hidden].join('x'))).toBe(message);
  },
);

test.each(['secret', 'Hi!', 'a', 'Привет', '日本語'])(
  'the text’s own soft hyphens and marks are no part of %s',
  (message) => {
    for (const visible of [
      'co\xadop ',
      'Sil\xadben\xadtren\xadnung ',
      'שלום\u200f ',
      'a\u200bb ',
    ]) {
      const hidden = encodeZeroWidth(message);
      expect(decodeZeroWidth(`${visible}${hidden}.`)).toBe(message);
      expect(decodeZeroWidth(`x${hidden} ${visible}`)).toBe(message);
    }
  },
);

test('soft hyphens are no message, and no number', () => {
  expect(decodeZeroWidth('Sil\xadben\xadtren\xadnung')).toBe('');
  expect(decodeZeroWidthNumbers(`co\xadop ${encodeZeroWidthNumbers([7, 8])}`)).toEqual([7, 8]);
});

test('two messages do not fuse', () => {
  const both = (encode, a, b) => `x${encode(a)}y${encode(b)}z`;
  expect(decodeZeroWidth(both(encodeZeroWidth, 'one', 'two'))).toBe('onetwo');
  expect(decodeZeroWidth(both(encodeZeroWidth, '日本', '語'))).toBe('日本語');
  expect(decodeZeroWidthNumbers(both(encodeZeroWidthNumbers, [1, 2], [3, 4]))).toEqual([
    1, 2, 3, 4,
  ]);
  expect(decodeZeroWidthNumbers([...encodeZeroWidthNumbers([255, 7])].join('x'))).toEqual([255, 7]);
  expect(
    splitZeroWidth(both(encodeZeroWidth, 'one', 'two')).map((run) => decodeZeroWidth(run)),
  ).toEqual(['one', 'two']);
});

test('what cannot be written or read is refused', () => {
  for (const number of [-5, 1.5, NaN, 2 ** 53, '1']) {
    expect(() => encodeZeroWidthNumbers([number])).toThrow(sundryError('ERR_INVALID_ARGUMENT'));
  }
  for (const options of [{ base: 1 }, { base: 9 }, { base: 6, alphabet: 'ternary' }]) {
    expect(() => encodeZeroWidth('a', options)).toThrow(
      sundryError('ERR_INVALID_ARGUMENT', 'base'),
    );
  }
  for (const decode of [decodeZeroWidth, decodeZeroWidthNumbers]) {
    expect(() => decode(`a\nb${'\u200e'.repeat(30)}`)).toThrow(
      sundryError('ERR_INVALID_ZERO_WIDTH', 'line 2, column 2'),
    );
  }
});

test('invisible characters are found, unless the text needs them', () => {
  expect(findInvisible(NEEDED.join(''))).toEqual([]);
  expect(findInvisible('a\u200db\u{e0041}')).toEqual([
    { index: 1, character: '\u200d', codePoint: 0x200d },
    { index: 3, character: '\u{e0041}', codePoint: 0xe0041 },
  ]);
  const messy = '\ufeffpay\u202epal\xad 👍\u200d! 😀\ufe0f\ufe0f\u{e0100}\u3164';
  expect(stripInvisible(messy)).toBe('paypal 👍! 😀\ufe0f');
  expect(stripInvisible('co\xadop\u200b', { keep: '\xad' })).toBe('co\xadop');
});

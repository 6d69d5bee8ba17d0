import fc from 'fast-check';
import iconv from 'iconv-lite';
import { addBom, detectBom, encodeText, stripBom } from 'sundrykit/text';
import { expect, test } from 'vitest';
import { sundryError } from '../../support/errors.js';

test.each(['utf-8', 'utf-16le', 'utf-16be', 'utf-32le', 'utf-32be'])(
  '%s gives the bytes that iconv-lite gives',
  (encoding) => {
    fc.assert(
      fc.property(fc.string({ unit: 'binary' }), (rest) => {
        const text = `a${rest}`;
        const plain = new Uint8Array(iconv.encode(text, encoding));
        const marked = new Uint8Array(iconv.encode(text, encoding, { addBOM: true }));
        expect(encodeText(text, { encoding })).toEqual(plain);
        expect(encodeText(text, { encoding, bom: true })).toEqual(marked);
        expect([addBom(plain, encoding), addBom(marked), stripBom(marked)]).toEqual([
          marked,
          marked,
          plain,
        ]);
        expect(detectBom(marked)).toEqual({ encoding, length: marked.length - plain.length });
      }),
    );
  },
);

test.each([
  ['windows-1252', '€’– Œuvre ÿ\0'],
  ['windows-1251', 'Привет'],
])('%s is written', (encoding, text) => {
  expect(encodeText(text, { encoding })).toEqual(new Uint8Array(iconv.encode(text, encoding)));
});

test.each([
  ['a\nbŁ', 'windows-1252', '"Ł" at line 2, column 2'],
  ['😀', 'windows-1252', '"😀" at line 1, column 1'],
  ['é', 'ascii', 'cannot be written in ascii'],
  ['€', 'iso-8859-1', 'cannot be written'],
  ['\ufffd', 'windows-1253', 'cannot be written'],
  ['😀\ud83d', 'utf-8', 'column 2'],
])('%j is refused in %s', (text, encoding, message) => {
  expect(() => encodeText(text, { encoding })).toThrow(
    sundryError('ERR_UNENCODABLE_CHARACTER', message),
  );
});

test('marks are added once, and only real ones are stripped', () => {
  expect([addBom(addBom('a')), stripBom('\ufeffa'), stripBom('\uffbfa')]).toEqual([
    '\ufeffa',
    'a',
    '\uffbfa',
  ]);
  for (const refused of [
    () => addBom(Uint8Array.of(1), 'windows-1252'),
    () => addBom(Uint8Array.of(0xfe, 0xff), 'utf-8'),
    () => encodeText('a', { encoding: 'windows-1252', bom: true }),
    () => encodeText('a', { encoding: 'big5', bom: true }),
  ]) {
    expect(refused).toThrow(sundryError('ERR_INVALID_ARGUMENT', 'encoding must be'));
  }
});

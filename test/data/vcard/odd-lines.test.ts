import { formatVCard, parseVCards } from 'sundrykit/data';
import { expect, test } from 'vitest';

const book = (version, ...lines) =>
  ['BEGIN:VCARD', `VERSION:${version}`, 'FN:A', ...lines, 'END:VCARD', ''].join('\r\n');
const written = (card) => formatVCard(card).replaceAll('\r\n ', '');

test("Google's eighth part of an address stays apart from the country", () => {
  const value = String.raw`:;;1 Elm St;Troy;NY;12180;US;1 Elm St\nTroy\, NY 12180\nUS`;
  const [card] = parseVCards(book('3.0', `ADR;TYPE=HOME${value}`));
  expect(card.addresses[0].country).toBe('US');
  expect(card.addresses[0].extraParts).toEqual([['1 Elm St\nTroy, NY 12180\nUS']]);
  expect(written(card)).toContain(`${value}\r\n`);
});

test.each(['García;Ana;;;Jr.;López;II', 'García;Ana;;;Jr.;;II,III'])(
  'the name %s keeps its parts in their places',
  (value) => {
    const [card] = parseVCards(book('4.0', `N:${value}`));
    expect(card.name.honorificSuffixes).toEqual(['Jr.']);
    expect(written(card)).toContain(`N:${value}\r\n`);
  },
);

test("Android's phonetic name stays text", () => {
  const [card] = parseVCards(book('2.1', 'SOUND;X-IRMC-N:YAMADA;TARO;;;'));
  expect(card.sound).toBeUndefined();
  expect(written(card)).toContain('SOUND;TYPE=X-IRMC-N:YAMADA;TARO;;;\r\n');
});

test.each([
  'Park',
  'X-messaging/xmpp-All:a@b',
  '# comment',
  'NOTE;CHARSET=ANSI;ENCODING=QUOTED-PRINTABLE:Ren=E9e',
])('with onError, %s costs only its line', (line) => {
  const text = book('3.0', line, 'TEL:555');
  const errors = [];
  const cards = parseVCards(text, { onError: (error) => errors.push(error) });
  expect(cards).toMatchObject([{ formattedName: 'A', phones: [{ value: '555' }] }]);
  expect(errors).toMatchObject([{ code: 'ERR_INVALID_VCARD', details: { line: 4 } }]);
  expect(() => parseVCards(text)).toThrow(errors[0].message);
});

test('an error that onError throws is not reported again', () => {
  let calls = 0;
  const onError = (error) => {
    calls++;
    throw error;
  };
  expect(() => parseVCards(book('3.0', '# comment'), { onError })).toThrow('# comment');
  expect(calls).toBe(1);
});

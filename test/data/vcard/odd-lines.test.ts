import { isUtf8 } from 'node:buffer';
import fc from 'fast-check';
import ICAL from 'ical.js';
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

const keep = (text, options) => parseVCards(text, { ...options, onError: () => {} });

test.each([
  'Park',
  'X-messaging/xmpp-All:a@b',
  '# cömment',
  'FN;CHARSET=ANSI;QUOTED-PRINTABLE:=E9e',
])('the odd line %s is written back as it came, or in a form that ical.js reads', (line) => {
  const cards = keep(Buffer.from(book('3.0', 'PHOTO;ENCODING=b:AAAA', 'TEL:555', line)));
  expect(formatVCard(cards)).toContain(`\r\n${line}\r\n`);
  expect(keep(formatVCard(cards))).toEqual(cards);
  const wrapped = formatVCard(cards, { wrapOddLines: true });
  expect(ICAL.parse(wrapped)[1].map(([name]) => name)).toContain('x-odd-line');
  expect(parseVCards(wrapped)[0].customProperties).toEqual([{ name: 'X-ODD-LINE', value: line }]);
});

test.each(['END:VCARD', 'a\r\nTEL:1', ' fold', 'A;QUOTED-PRINTABLE:=', 'VERSION:2.1'])(
  'the odd line %j cannot change its card',
  (line) => {
    const card = { version: '3.0', formattedName: 'A', name: {} };
    expect(parseVCards(formatVCard({ ...card, oddLines: [line] }))).toEqual([
      { ...card, customProperties: [{ name: 'X-ODD-LINE', value: line.replace('\r', '') }] },
    ]);
  },
);

test('a card that is left out is in its error', () => {
  const errors = [];
  parseVCards(Buffer.from('BEGIN:VCARD\nFN:Zoë'), { onError: (error) => errors.push(error) });
  expect(errors[0].details).toEqual({ line: 1, text: 'BEGIN:VCARD\nFN:Zoë' });
});

test("Samsung's label is read, and written in its own form or in Apple's", () => {
  const line = 'TEL;X-CUSTOM(CHARSET=UTF-8,ENCODING=QUOTED-PRINTABLE,=42=C3=BC=72=6F):555';
  const [card] = parseVCards(book('2.1', line, line.replace('TEL', 'X-AIM')));
  expect(card.phones).toEqual([{ value: '555', label: 'Büro', samsungLabel: true }]);
  expect(written(card)).toContain(`${line}\r\n${line.replace('TEL', 'X-AIM')}\r\n`);
  expect(formatVCard(card, { version: '3.0' })).toContain('item1.TEL:555\r\nitem1.X-ABLabel:Büro');
});

test('a tel: URI is one again in version 4.0, while it is a valid one', () => {
  const lines = ['TEL;VALUE=uri:tel:+1-555-0100;ext=12', 'TEL;VALUE=uri:sip:a@example.com'];
  const [card] = parseVCards(book('4.0', ...lines));
  expect(card.phones[0].value).toBe('+1-555-0100;ext=12');
  expect(written(card)).toContain(lines.join('\r\n'));
  expect(formatVCard(card, { version: '3.0' })).toContain('TEL:+1-555-0100;ext=12\r\n');
  card.phones[0].value = '555 0100';
  expect(written(card)).toContain('TEL:555 0100\r\n');
});

test('text in base64 is decoded, and what is not text stays base64', () => {
  const lines = [
    'NOTE;ENCODING=BASE64:aGVsbG8=',
    '',
    'N;BASE64;CHARSET=ISO-8859-1:TfxsbGVyO0E=',
    '',
  ];
  const [card] = parseVCards(book('2.1', ...lines, 'TITLE;BASE64:AAEC', '', 'X-A;BASE64:aGk='));
  expect([card.note, card.name]).toEqual(['hello', { familyName: 'Müller', givenName: 'A' }]);
  expect(written(card)).toMatch(
    /TITLE;ENCODING=BASE64:AAEC\r\n\r\nNOTE:hello\r\nX-A;ENCODING=BASE64:aGk=/,
  );
});

test('an unknown property keeps its own escapes', () => {
  const line = String.raw`X-PATH:C:\dir\N http\://a`;
  expect(written(parseVCards(book('3.0', line)))).toContain(`${line}\r\n`);
});

test('a bad byte and a guessed code page are both told', () => {
  const read = (...parts) => {
    const told = [];
    const [start, end] = book('3.0', 'NOTE:|').split('|');
    const bytes = Buffer.concat([start, ...parts, end].map((part) => Buffer.from(part)));
    const tell = (each) => told.push(each);
    return [parseVCards(bytes, { onError: tell, onGuess: tell })[0].note, told];
  };
  expect(read('Zoë Müller-Kö', [0xe9], ' Åsa Öberg')).toMatchObject([
    'Zoë Müller-Kö\ufffd Åsa Öberg',
    [{ encoding: 'utf-8' }, { code: 'ERR_INVALID_TEXT', details: { line: 4 } }],
  ]);
  expect(read('Ren', [0xe9], 'e')).toEqual([
    'Renée',
    [{ encoding: 'windows-1252', bom: false, confidence: expect.any(Number) }],
  ]);
  expect(read('Zoë')).toEqual(['Zoë', []]);
});

test('a value is taken for UTF-8 exactly when it is valid', () => {
  const byte = fc.constantFrom(
    0x41,
    0x80,
    0x8f,
    0x90,
    0x9f,
    0xa0,
    0xbf,
    0xc1,
    0xc2,
    0xe0,
    0xed,
    0xf0,
    0xf4,
    0xf5,
  );
  fc.assert(
    fc.property(fc.array(byte, { minLength: 1, maxLength: 4 }), (list) => {
      const bytes = Buffer.from(list);
      const text = book('3.0', `NOTE:${bytes.toString('latin1')}`);
      const [{ note }] = parseVCards(Buffer.from(text, 'latin1'), { encoding: 'koi8-r' });
      expect(note).toBe(new TextDecoder(isUtf8(bytes) ? 'utf-8' : 'koi8-r').decode(bytes));
    }),
    { numRuns: 3000 },
  );
});

test('KIND, MEMBER, ANNIVERSARY and IMPP have fields, for a reader that asks for them', () => {
  const lines = [
    'KIND:group',
    'ANNIVERSARY:19960415',
    'IMPP;PREF=1:xmpp:a@example.com',
    'MEMBER:urn:uuid:1,2',
  ];
  const [card] = parseVCards(book('4.0', ...lines), { allFields: true });
  expect(card).toMatchObject({
    kind: 'group',
    anniversary: '1996-04-15',
    messengers: [{ value: 'xmpp:a@example.com', types: ['pref'] }],
    members: [{ value: 'urn:uuid:1,2' }],
  });
  expect(written(card).split('\r\n')).toEqual(expect.arrayContaining(lines));
  expect(parseVCards(book('4.0', ...lines))[0].customProperties).toHaveLength(4);
});

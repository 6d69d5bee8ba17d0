import fc from 'fast-check';
import iconv from 'iconv-lite';
import { SundryError } from 'sundrykit';
import { formatVCard, parseVCards, parseVCardStream } from 'sundrykit/data';
import { expect, test } from 'vitest';
import { sundryError } from '../../support/errors.js';

const book = (version, ...lines) =>
  ['BEGIN:VCARD', `VERSION:${version}`, ...lines, 'END:VCARD', ''].join('\r\n');
const card = (version, ...lines) => parseVCards(book(version, ...lines))[0];

test('types read alike in every spelling', () => {
  const { phones } = card(
    '3.0',
    'TEL;WORK;VOICE:1',
    'tel;type=work;TYPE=voice:1',
    'TEL;TYPE="work,voice":1',
  );
  expect(phones).toEqual(new Array(3).fill({ value: '1', types: ['work', 'voice'] }));
});

test('quoted-printable is joined, then decoded by its CHARSET', () => {
  const { name, note } = card(
    '2.1',
    'N;CHARSET=UTF-8;ENCODING=QUOTED-PRINTABLE:M=C3=',
    '=BCller;A=3BB;C,D',
    'NOTE;QUOTED-PRINTABLE;CHARSET=KOI8-R:=C4=C1=0D=0A!',
  );
  expect(name).toEqual({ familyName: 'Müller', givenName: 'A;B', additionalNames: ['C,D'] });
  expect(note).toBe('да\n!');
});

test('groups, labels and unknown lines are kept', () => {
  expect(
    card(
      '3.0',
      'FN;LANGUAGE=en:A\\, B',
      'item1.ADR;X-ID=7:;;Main\\nSt',
      'item1.X-ABLabel:_$!<Other>!$_',
      'X-PAIR:a;b\\;c',
      'FN:Again',
    ),
  ).toEqual({
    version: '3.0',
    formattedName: 'A, B',
    name: {},
    addresses: [
      {
        street: 'Main\nSt',
        group: 'item1',
        label: 'Other',
        builtInLabel: true,
        params: { 'X-ID': '7' },
      },
    ],
    customProperties: [
      { name: 'X-PAIR', value: 'a;b;c', raw: 'a;b\\;c' },
      { name: 'FN', value: 'Again' },
    ],
    extras: { FN: { params: { LANGUAGE: 'en' } } },
  });
});

test.each(['BDAY:--0509', 'BDAY;X-APPLE-OMIT-YEAR=1604:1604-05-09'])('%s has no year', (line) => {
  expect(card('3.0', line).birthday).toBe('--05-09');
});

test('a card inside AGENT stays in its owner', () => {
  const { agent, title } = card(
    '2.1',
    'AGENT:',
    'BEGIN:VCARD',
    'FN:Fred',
    'END:VCARD',
    'TITLE:Boss',
  );
  expect([agent.value, title]).toEqual(['BEGIN:VCARD\nFN:Fred\nEND:VCARD', 'Boss']);
});

test('any encoding and line end gives the same cards', () => {
  const text = book('3.0', 'FN:Zoë Mü', ' ller', 'NOTE:5 €');
  for (const encoding of ['utf-8', 'utf-16le', 'utf-16be', 'utf-32le', 'windows-1252']) {
    for (const end of ['\n', '\r', '\r\r\n']) {
      const cards = parseVCards(iconv.encode(text.replaceAll('\r\n', end), encoding));
      expect(cards).toEqual([
        { version: '3.0', formattedName: 'Zoë Müller', name: {}, note: '5 €' },
      ]);
    }
  }
});

test('joined exports keep their own encodings, and a fold may cut a character', () => {
  const bytes = Buffer.concat([
    iconv.encode(book('2.1', 'FN;CHARSET=SHIFT_JIS:能登'), 'shift_jis'),
    Buffer.from(`\xef\xbb\xbf${book('3.0', 'FN:Zo\xc3', ' \xab')}\x1a`, 'latin1'),
  ]);
  expect(parseVCards(bytes).map(({ formattedName }) => formattedName)).toEqual(['能登', 'Zoë']);
});

test('a damaged card is reported with its line, and the others can be kept', () => {
  const text = `${book('3.0', 'no colon')}BEGIN:VCARD\r\nFN:Cut\r\n${book('3.0', 'FN:Whole')}`;
  expect(() => parseVCards(text)).toThrow(sundryError('ERR_INVALID_VCARD', 'line 3'));
  const lines = [];
  const cards = parseVCards(text, { onError: ({ details }) => lines.push(details.line) });
  expect([lines, cards.map(({ formattedName }) => formattedName)]).toEqual([
    [3, 5],
    ['', 'Whole'],
  ]);
  expect(() => parseVCards(text, { maxSize: 10 })).toThrow(
    sundryError('ERR_LIMIT_EXCEEDED', 'maxSize'),
  );
});

test('mutated input gives cards that can be written, or a SundryError', () => {
  const clean = Buffer.from(
    book(
      '2.1',
      'a.N;CHARSET=UTF-8;QUOTED-PRINTABLE:=C3=',
      '=BC;é',
      'TEL;TYPE="a,b":1',
      'PHOTO;BASE64:AA',
    ),
  );
  fc.assert(
    fc.property(
      fc.array(fc.tuple(fc.nat(clean.length - 1), fc.nat(255)), { maxLength: 4 }),
      (changes) => {
        const bytes = Buffer.from(clean);
        for (const [offset, byte] of changes) bytes[offset] = byte;
        let cards;
        try {
          cards = parseVCards(bytes);
        } catch (error) {
          return error instanceof SundryError;
        }
        return parseVCards(formatVCard(cards)).length === cards.length;
      },
    ),
    { numRuns: 2000 },
  );
});

test('spaces around values are dropped, but a note keeps its indentation', () => {
  expect(
    card('3.0 ', 'FN: Zoë Müller \t', 'N:Müller ; Zoë;;; ', 'NOTE:  a ', 'X-A:b \0', 'ORG:; '),
  ).toEqual({
    version: '3.0',
    formattedName: 'Zoë Müller',
    name: { familyName: 'Müller', givenName: 'Zoë' },
    note: '  a',
    customProperties: [{ name: 'X-A', value: 'b' }],
  });
});

test('files joined without a line end, and an indented card, are read', () => {
  const one = book('3.0', 'FN:A', ' B');
  const text = `${one.trim()}\ufeff${one}${one.replace(/^(?=.)/gm, '    ')}${one}`;
  expect(parseVCards(text).map(({ formattedName }) => formattedName)).toEqual(
    new Array(4).fill('AB'),
  );
});

test('a comma is ordinary in version 2.1', () => {
  expect([card('2.1', 'NICKNAME:a,b').nickname, card('3.0', 'NICKNAME:a,b').nickname]).toEqual([
    ['a,b'],
    ['a', 'b'],
  ]);
});

test.each([
  ['windows-1251', 'Александр Сергеевич Пушкин', 'Встреча в понедельник на улице Ленина'],
  ['shift_jis', '山田 太郎', '月曜日に東京の事務所で打ち合わせをします。ソフト表示'],
])('%s is found without a CHARSET, bare or quoted', (encoding, formattedName, note) => {
  const quoted = (text) => iconv.encode(text, encoding).toString('hex').replace(/../g, '=$&');
  const bare = iconv.encode(book('3.0', `FN:${formattedName}`, `NOTE:${note}`), encoding);
  const old = book(
    '2.1',
    `FN;QUOTED-PRINTABLE:${quoted(formattedName)}`,
    `NOTE;QUOTED-PRINTABLE:${quoted(note)}`,
  );
  for (const input of [bare, old])
    expect(parseVCards(input)).toMatchObject([{ formattedName, note }]);
});

test('ISO-2022-JP is decoded before its bytes are taken for separators', () => {
  const bytes = Buffer.from(book('2.1', 'N:\x1b$B;3ED\x1b(B;Taro'), 'latin1');
  expect(parseVCards(bytes)[0].name).toEqual({ familyName: '山田', givenName: 'Taro' });
});

test('a stream gives what the whole gives, however it is cut', async () => {
  const text = `${book('3.0', 'FN:Zoë Mü', ' ller 😀')}${book('3.0', 'broken')}`.repeat(15);
  const forms = fc.tuple(
    fc.constantFrom('utf-8', 'utf-16le', 'windows-1252', undefined),
    fc.constantFrom('\r\n', '\r', '\r\r\n'),
    fc.integer({ min: 1, max: 40 }),
  );
  await fc.assert(
    fc.asyncProperty(forms, async ([encoding, end, size]) => {
      const saved = text.replaceAll('\r\n', end);
      const input = encoding ? iconv.encode(saved, encoding) : saved;
      const chunks = [];
      for (let i = 0; i < input.length; i += size) chunks.push(input.slice(i, i + size));
      const [cards, lines] = [[], []];
      const onError = ({ details }) => lines.push(details.line);
      for await (const each of parseVCardStream(chunks, { onError })) cards.push(each);
      expect(cards).toEqual(parseVCards(input, { onError: () => {} }));
      expect([cards.length, lines]).toEqual([30, Array.from({ length: 15 }, (_, i) => 8 + 9 * i)]);
    }),
  );
});

test('an endless book is read lazily, and an endless card is refused', async () => {
  let isClosed = false;
  function* endless(chunk) {
    try {
      for (;;) yield Buffer.from(chunk);
    } finally {
      isClosed = true;
    }
  }
  let count = 0;
  for await (const { formattedName } of parseVCardStream(endless(book('4.0', 'FN:A')))) {
    if ((count += formattedName.length) === 1000) break;
  }
  expect([count, isClosed]).toEqual([1000, true]);
  await expect(parseVCardStream(endless('NOTE:'), { maxCardSize: 5000 }).next()).rejects.toThrow(
    sundryError('ERR_LIMIT_EXCEEDED', 'maxCardSize'),
  );
});

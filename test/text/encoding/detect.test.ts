import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { createRng } from 'sundrykit';
import { decodeText, detectEncoding } from 'sundrykit/text';
import { expect, test } from 'vitest';
import { sundryError } from '../../support/errors.js';

const RUSSIAN =
  'Вчера вечером мы долго гуляли по старому городу и говорили о том, что будет дальше.';
const SENTENCES = [
  ['windows-1251', RUSSIAN],
  ['koi8-r', RUSSIAN],
  ['ibm866', RUSSIAN],
  [
    'windows-1250',
    'Wczoraj wieczorem długo chodziliśmy po mieście i mówiliśmy, co będzie później.',
  ],
  ['windows-1253', 'Χθες το βράδυ περπατήσαμε στην παλιά πόλη και μιλήσαμε για το μέλλον μας.'],
  ['shift_jis', '昨日の夜、私たちは古い町を長い間歩いて、これからのことを話しました。'],
  ['euc-jp', '昨日の夜、私たちは古い町を長い間歩いて、これからのことを話しました。'],
  ['euc-kr', '어제 저녁에 우리는 오래된 도시를 걸으면서 앞으로의 일에 대해 이야기했다.'],
  ['gb18030', '昨天晚上我们在老城里走了很长时间，谈了以后的生活和工作。'],
  ['big5', '昨天晚上我們在老城裡走了很長時間，談了以後的生活和工作。'],
];

test.each(SENTENCES)('a sentence in %s is known, alone or deep in markup', (encoding, text) => {
  const markup = '<node id="17" visible="true" user="the mapper of the year"/>\n'.repeat(2000);
  for (const whole of [text, `${markup}<tag v="${text}"/>\n${markup}`]) {
    expect(decodeText(iconv.encode(whole, encoding))).toEqual({
      text: whole,
      encoding,
      bom: false,
    });
  }
});

test.each(
  'José|Ångström|ÉCOLE|Þórður|5 €|£5|20°C|it’s|“so”|GRÖßE|äöüß|æøå|ü|Compiègne|Guimarães|a–b|m³|ÅÄÖ|5 µm|3 × 4|½ cup|10 m²|© 2020|±5|§ 12|Non è vero|São João|¿Qué?|O´Neil|à'.split(
    '|',
  ),
)('%s is windows-1252', (name) => {
  for (const text of [name, `id,name\r\n1,${name}\r\n2,Smith\r\n`]) {
    const bytes = iconv.encode(text, 'windows-1252');
    expect(decodeText(bytes)).toEqual({ text, encoding: 'windows-1252', bom: false });
  }
});

test('confidence grows with the evidence', () => {
  const confidenceOf = (text) => detectEncoding(iconv.encode(text, 'windows-1251')).confidence;
  expect(confidenceOf('да')).toBeLessThan(confidenceOf(RUSSIAN));
  expect(confidenceOf(RUSSIAN)).toBeGreaterThan(0.8);
  expect(confidenceOf(RUSSIAN)).toBeLessThan(1);
});

test('valid UTF-8 comes before statistics, even when it is cut off', () => {
  const certain = { encoding: 'utf-8', bom: false, confidence: 1 };
  expect(detectEncoding(Uint8Array.of(0xc3, 0xa4))).toEqual(certain);
  expect(decodeText(Uint8Array.of(0xc3, 0xa4)).text).toBe('ä');
  expect(detectEncoding(new Uint8Array())).toEqual(certain);
  expect(decodeText(Buffer.from('Zoë é').subarray(0, -1))).toMatchObject({
    text: 'Zoë \ufffd',
    badOffset: 5,
  });
});

test.each([
  ['random bytes', createRng(1).bytes(2000)],
  ['gzip', gzipSync(RUSSIAN.repeat(9))],
  ['the start of a PNG', Buffer.from('89504e470d0a1a0a0000000d494844520000001000000010', 'hex')],
  ['zeros', new Uint8Array(512)],
  ['doubles', Float64Array.from({ length: 99 }, (_, i) => i / 7)],
])('binary data is refused: %s', (_, bytes) => {
  expect(() => detectEncoding(bytes)).toThrow(sundryError('ERR_BINARY_DATA'));
  expect(() => decodeText(bytes)).toThrow(sundryError('ERR_BINARY_DATA'));
});

test('coloured logs and DOS files are text', () => {
  for (const text of [
    '\x1b[31mred\x1b[0m\n',
    'end\r\n\x1a',
    'page\fpage',
    'Grüße aus Köln\0 für Zoë',
  ]) {
    expect(decodeText(Buffer.from(text)).text).toBe(text);
  }
});

test('a declared encoding takes the place of statistics, not of plain facts', () => {
  const declared = (head) => /encoding="(.*?)"/.exec(head)?.[1];
  const file = (label) => `<?xml encoding="${label}"?><a>Dvořák</a>`;
  for (const [label, actual] of [
    ['ISO-8859-2', 'iso-8859-2'],
    ['ISO-8859-2', 'utf-8'],
    ['ISO-8859-2', 'utf-16be'],
    ['UTF-16', 'utf-8'],
    ['nonsense', 'utf-8'],
  ]) {
    const result = decodeText(iconv.encode(file(label), actual), { declared });
    expect(result).toEqual({ text: file(label), encoding: actual, bom: false });
  }
  const latin = iconv.encode('José', 'latin1');
  expect(decodeText(latin, { declared: 'utf-8' }).text).toBe('José');
  expect(() => decodeText(latin, { declared: 'cp037' })).toThrow(
    sundryError('ERR_UNKNOWN_ENCODING'),
  );
});

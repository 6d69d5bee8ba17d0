// Slow: it detects the encodings of some thousands of texts.
import { gunzipSync } from 'node:zlib';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { decodeText, detectEncoding, rankEncodings, readText } from 'sundrykit/text';
import { expect, test } from 'vitest';
import { sundryError } from '../../support/errors.js';
import { describeShared, sharedBytes } from '../../support/shared.js';
import { PEOPLE } from './people.mjs';

const reread = (text, encoding, options?) => decodeText(iconv.encode(text, encoding), options).text;

test.each([
  ['windows-1254', 'Ayşe Yılmaz;Çağrı Doğan;Barış Işık'],
  ['windows-1254', 'Ayşe Yılmaz'],
  ['windows-1250', 'Ivan Horvatić;Đuro Kovačević;Ana Marić'],
  ['windows-1250', 'Petőfi Sándor;Szűcs Győző;Kőrösi Gergő'],
  ['windows-1250', 'Jiří Dvořák'],
  ['windows-1257', 'Jānis Bērziņš;Līga Kalniņa'],
  ['maccyrillic', 'Я знаю, что Москва большая. Сегодня хорошая погода, и Наталья идёт гулять.'],
  ['shift_jis', '氏名,カナ\n山田太郎,ﾔﾏﾀﾞ ﾀﾛｳ\n鈴木花子,ｽｽﾞｷ ﾊﾅｺ\n佐藤一郎,ｻﾄｳ ｲﾁﾛｳ'],
  ['shift_jis', '新しいｺﾝﾋﾟｭｰﾀｰとﾌﾟﾘﾝﾀｰを買いました。'],
  ['shift_jis', 'ﾔﾏﾀﾞ ﾀﾛｳ,1200\nｽｽﾞｷ ﾊﾅｺ,800'],
  ['cp437', '╔════════╦═══╗\n║ Größe  ║ 5 ║\n╚════════╩═══╝'],
  ['cp1255', 'בְּרֵאשִׁית בָּרָא'],
  ['iso-8859-15', 'Un cœur de bœuf coûte 5 €, ma sœur.'],
  ['windows-1252', Object.values(PEOPLE).slice(0, 10).join('\n')],
])('text in %s is read as it was saved: %s', (encoding, text) => {
  expect(reread(text, encoding)).toBe(text);
});

test.each(
  Object.entries({
    'de fr es pt da sv fi': 'cp1252 cp850 macintosh',
    'it nl is': 'cp1252',
    'cs sk pl hu hr sl': 'cp1250 iso-8859-2 cp852',
    'lv lt': 'cp1257 cp775',
    tr: 'cp1254 cp857',
    ru: 'cp1251 koi8-r cp866 cp855 iso-8859-5 maccyrillic',
    el: 'cp1253 iso-8859-7 cp737 cp869',
    he: 'cp1255 cp862',
    ar: 'cp1256 iso-8859-6',
    th: 'cp874',
    ja: 'shift_jis euc-jp',
    'zh-hans': 'gbk',
    'zh-hant': 'big5',
    ko: 'euc-kr',
  }),
)('a list of names in %s is read from %s', (languages, encodings) => {
  for (const language of languages.split(' ')) {
    for (const encoding of encodings.split(' ')) {
      expect(reread(PEOPLE[language], encoding), encoding).toBe(PEOPLE[language]);
    }
  }
});

test('one late word tells apart two pages that agree on all before it', () => {
  const words = Array.from({ length: 900 }, (_, i) => `kůň${i.toString(26).replace(/\d/g, 'a')}`);
  const text = `${words.join(' ')} Šťastný žák`;
  for (const encoding of ['cp1250', 'iso-8859-2']) expect(reread(text, encoding)).toBe(text);
});

test('a language settles a close call, and plain evidence overrules it', async () => {
  const bytes = Uint8Array.of(0x50, 0xe8, 0x6c, 0x61);
  expect(decodeText(bytes, { language: 'fr' }).text).toBe('Pèla');
  for (const language of ['hr', 'sr-Latn-RS', 'bs_BA.UTF-8', ['hi', 'HR']]) {
    expect(decodeText(bytes, { language }).text).toBe('Pčla');
    expect(detectEncoding(bytes, { language }).encoding).toBe('windows-1250');
    expect((await readText([bytes], { language })).text).toBe('Pčla');
  }
  expect(reread('王', 'big5', { language: 'zh-TW' })).toBe('王');
  expect(reread('王', 'gbk', { language: 'zh' })).toBe('王');
  expect(reread(PEOPLE.ru, 'cp1251', { language: 'fr' })).toBe(PEOPLE.ru);
  for (const language of ['not a tag', 5]) {
    expect(() => decodeText(bytes, { language })).toThrow(
      sundryError('ERR_INVALID_ARGUMENT', 'language'),
    );
  }
});

test('candidates are in order, give different texts, and share out the confidence', () => {
  const byte = fc.integer({ min: 0x20, max: 0xff });
  fc.assert(
    fc.property(fc.array(byte, { maxLength: 30 }), (rest) => {
      const bytes = Uint8Array.of(0x41, 0xff, ...rest);
      const ranked = rankEncodings(bytes);
      const chances = ranked.map(({ confidence }) => confidence);
      expect(ranked[0]).toEqual(detectEncoding(bytes));
      expect(chances).toEqual(chances.toSorted((a, b) => b - a));
      expect(chances.reduce((a, b) => a + b)).toBeLessThanOrEqual(1);
      const texts = ranked.map(({ encoding }) => decodeText(bytes, { encoding }).text);
      expect(new Set(texts).size).toBe(texts.length);
    }),
    { numRuns: 50 },
  );
  expect(rankEncodings(Buffer.from('é'))).toEqual([
    { encoding: 'utf-8', bom: false, confidence: 1 },
  ]);
});

describeShared('other people’s files and lists', () => {
  test.each(
    Object.entries({
      file: 97,
      first100: 92,
      names1: 92,
      names3: 96,
      names10: 98,
      namesDosMac: 86,
    }),
  )('of the set %s, %d in a hundred are read rightly', (name, share) => {
    const { cases } = JSON.parse(
      gunzipSync(sharedBytes('data/messy/detection.json.gz')).toString(),
    );
    const own = cases.filter(({ set }) => set === name);
    const right = own.filter(
      ({ bytes, text }) => decodeText(Buffer.from(bytes, 'base64')).text === text,
    );
    expect((100 * right.length) / own.length).toBeGreaterThanOrEqual(share);
  });
});

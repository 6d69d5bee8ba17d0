import fc from 'fast-check';
import {
  camelCase,
  dedent,
  escapeHtml,
  escapeRegExp,
  kebabCase,
  naturalCompare,
  pascalCase,
  removeAccents,
  slugify,
  snakeCase,
} from 'sundrykit/text';
import { expect, test } from 'vitest';
import { sundryError } from '../support/errors.js';

test.each([
  ['XMLHttpRequest', 'xml_http_request', 'xmlHttpRequest'],
  ['  --first_NAME ', 'first_name', 'firstName'],
  ['userIDs and URLsList', 'user_ids_and_urls_list', 'userIdsAndUrlsList'],
  ['UTF8String base64URL', 'utf8_string_base64_url', 'utf8StringBase64Url'],
  ['H2O 3D address line 2', 'h2o_3d_address_line_2', 'h2o3dAddressLine2'],
  ['isAUser', 'is_a_user', 'isAUser'],
  ['don’t stop', 'dont_stop', 'dontStop'],
  ['GRÖßE straßeNummer', 'größe_straße_nummer', 'größeStraßeNummer'],
  ['cafe\u0301E\u0301clair', 'cafe\u0301_e\u0301clair', 'cafe\u0301E\u0301clair'],
  ['ΟΔΟΣ ИмяФайла', 'οδος_имя_файла', 'οδοςИмяФайла'],
  ['用户ID हिन्दी', '用户_id_हिन्दी', '用户Idहिन्दी'],
  ['ჩემი სახელი', 'ჩემი_სახელი', 'ჩემისახელი'],
  ['İstanbul ﬁle', 'istanbul_ﬁle', 'istanbulFile'],
  ['?', '', ''],
])('the words of %j', (text, snake, camel) => {
  expect([snakeCase(text), kebabCase(text), camelCase(text)]).toEqual([
    snake,
    snake.replaceAll('_', '-'),
    camel,
  ]);
});

test('case follows a language where one is given, and works in a map', () => {
  expect(pascalCase('IŞIK izi', { locale: 'tr' })).toBe('Işıkİzi');
  expect(['a b'].map(pascalCase)).toEqual(['AB']);
  expect(() => snakeCase('a', { locale: '!' })).toThrow(
    sundryError('ERR_INVALID_ARGUMENT', 'locale'),
  );
});

test.each([
  ['Crème brûlée, Nguyễn', 'Creme brulee, Nguyen'],
  ['Łódź Ærø ÆRØ Straße Þór İı', 'Lodz Aero AERO Strasse Thor Ii'],
  ['Αθήνα Семёнова за́мок', 'Αθηνα Семенова замок'],
  ['مُحَمَّد أحمد שָׁלוֹם', 'محمد احمد שלום'],
  ...['йїўѓќ', 'がパ 한국 \uf900', 'हिन्दी ที่', 'x² ≠ ½ 1️⃣ ❤️'].map((text) => [text, text]),
])('%s without accents', (text, plain) => {
  expect(removeAccents(text)).toBe(plain);
});

test.each([
  ['  Crème Brûlée: it’s easy! ', 'creme-brulee-its-easy'],
  ['Ｆｕｌｌ™ co\xadop ❤️ 2.0', 'full-coop-2-0'],
  ['Привет, мой мир', 'привет-мой-мир'],
  ['東京ガイド/हिन्दी', '東京ガイド-हिन्दी'],
  ['../..', ''],
])('the slug of %j', (text, slug) => {
  expect([text, slug].map(slugify)).toEqual([slug, slug]);
  expect(slugify(text, { separator: '_' })).toBe(slug.replaceAll('-', '_'));
});

test('dedent takes off what all lines share', () => {
  expect(dedent('\n    a\n\n      b\n  ')).toBe('a\n\n  b');
  expect(dedent('\r\n\t\ta\r\n\r\n\tb\r\n')).toBe('\ta\r\n\r\nb');
  expect(['  a\n  b', 'a\n  b', '\ta\n  b', ''].map(dedent)).toEqual([
    'a\nb',
    'a\n  b',
    '\ta\n  b',
    '',
  ]);
  expect(dedent`
    list:
      ${'$& one\ntwo'} ${3}
    ${'  end'}
  `).toBe('list:\n  $& one\n  two 3\n  end');
  expect(dedent`a
    b`).toBe('a\nb');
});

test('escaped text stays text', () => {
  expect(escapeHtml(`<a href="x">'&amp;\n`)).toBe('&lt;a href=&quot;x&quot;&gt;&#39;&amp;amp;\n');
  fc.assert(
    fc.property(fc.string(), fc.constantFrom('', 'u', 'v'), (text, flags) => {
      expect(new RegExp(escapeRegExp(text), flags).exec(text)[0]).toBe(text);
    }),
  );
  expect(new RegExp(`[${escapeRegExp('a-c')}]`, 'u').test('b')).toBe(false);
});

test('natural order', () => {
  const sorted = [
    'a02',
    'a2',
    'A3',
    'a10',
    'a99999999999999999998',
    'a99999999999999999999',
    'äb',
    'v1.9',
    'v1.10',
    'z',
    'ص٢',
    'ص١٠',
  ];
  expect(sorted.toReversed().sort(naturalCompare)).toEqual(sorted);
  expect(naturalCompare('ä', 'z', { locale: 'sv' })).toBeGreaterThan(0);
});

test.each([camelCase, dedent, escapeHtml, escapeRegExp, naturalCompare, removeAccents, slugify])(
  '$name refuses what is not text',
  (convert) => {
    expect(() => convert(null)).toThrow(sundryError('ERR_INVALID_ARGUMENT', 'string'));
  },
);

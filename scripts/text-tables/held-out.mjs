// Scores the built detector on text that it has not learnt from, for work on the model:
//   apt-get download mediawiki && dpkg-deb -x mediawiki*.deb wiki
//   node held-out.mjs wiki/usr/share/mediawiki/languages/i18n [module]
import { readFileSync } from 'node:fs';
import iconv from 'iconv-lite';
import { PEOPLE } from '../../test/text/encoding/people.mjs';
import { printCalibration } from '../../test/text/encoding/calibration.mjs';

const [folder, module = '../../dist/esm/text/index.js'] = process.argv.slice(2);
const { decodeText, detectEncoding } = await import(module);

const SAVED_AS = {
  'de fr es pt it nl da sv fi is ca': 'cp1252 cp1252 cp1252 cp850 macintosh',
  'cs sk pl hu hr sl': 'cp1250 cp1250 iso-8859-2 cp852',
  'lv lt': 'cp1257 cp1257 cp775',
  tr: 'cp1254 cp1254 cp857',
  ru: 'cp1251 cp1251 koi8-r cp866 maccyrillic iso-8859-5',
  'uk bg': 'cp1251',
  el: 'cp1253 iso-8859-7 cp737',
  he: 'cp1255',
  ar: 'cp1256',
  th: 'cp874',
  ja: 'shift_jis euc-jp',
  'zh-hans': 'gbk',
  'zh-hant': 'big5',
  ko: 'euc-kr',
};

function samplesOf(language) {
  const messages = Object.values(
    JSON.parse(readFileSync(`${folder}/${language}.json`, 'utf8')),
  ).filter((text) => typeof text === 'string' && /\P{ASCII}/u.test(text) && !/[{<[]/.test(text));
  const spread = (list) => list.filter((_, i) => i % Math.ceil(list.length / 30) === 0);
  const people = (PEOPLE[language] ?? '').split(';').filter(Boolean);
  return {
    phrase: spread(messages.filter((text) => text.length < 20)),
    sentence: spread(messages.filter((text) => text.length > 40)).map((text) => text.slice(0, 100)),
    person: people.map((name) => `name,id\r\n${name},1\r\n`),
    people: people.map((_, i) =>
      [0, 1, 3].map((step) => people[(i + step) % people.length]).join('\n'),
    ),
  };
}

const results = [];
for (const [languages, encodings] of Object.entries(SAVED_AS)) {
  for (const language of languages.split(' ')) {
    for (const [kind, texts] of Object.entries(samplesOf(language))) {
      for (const encoding of encodings.split(' ')) {
        for (const text of texts) {
          const bytes = iconv.encode(text, encoding);
          if (iconv.decode(bytes, encoding) !== text || !/\P{ASCII}/u.test(text)) continue;
          const found = detectEncoding(bytes);
          const read = decodeText(bytes, { encoding: found.encoding }).text;
          results.push({ kind, confidence: found.confidence, isRight: read === text });
          if (read !== text)
            console.error(
              JSON.stringify([
                kind,
                encoding,
                text,
                found.encoding,
                read,
                found.confidence.toFixed(2),
              ]),
            );
        }
      }
    }
  }
}
for (const kind of new Set(results.map((result) => result.kind))) {
  const own = results.filter((result) => result.kind === kind);
  console.log(
    `${kind}: ${((100 * own.filter(({ isRight }) => isRight).length) / own.length).toFixed(1)}% of ${own.length}`,
  );
}
printCalibration(results);

// What each language is measured on: texts, each with its share of the whole.
import {
  chineseWords,
  declaration,
  everydayWords,
  halfWidth,
  japaneseNames,
  placeNames,
  properNouns,
} from './corpus.mjs';

const general = (locale, code, share = 1) => [
  [declaration(code), 0.25 * share],
  [everydayWords(locale), 0.6 * share],
  [placeNames(locale), 0.15 * share],
];
const withNames = (locale, code) => [...general(locale, code, 0.6), [properNouns(locale), 0.4]];
const respelt = (texts, respell) => texts.map(([text, share]) => [respell(text), share]);

/** The code pages have only the forms with a cedilla. */
const withCedillas = (text) =>
  text.normalize('NFD').replaceAll('\u0326', '\u0327').normalize('NFC');
/** Windows-1258 has most tones only as marks of their own. */
const withLooseTones = (text) =>
  text.replace(/[^\p{ASCII}àáèéíóùú]/giu, (letter) => {
    const parts = letter.normalize('NFD');
    const [tone = ''] = parts.match(/[\u0300\u0301\u0303\u0309\u0323]/) ?? [];
    return parts.replace(tone, '').normalize('NFC') + tone;
  });
/** Windows-1256 lacks the Persian yeh. */
const withArabicYeh = (text) => text.replaceAll('ی', 'ي');

/** `also` has the languages near enough to share a table. */
export const ALPHABETIC = {
  en: { texts: general('en', 'eng'), letters: '' },
  de: { texts: general('de', 'deu_1996'), also: ['lb', 'gsw'] },
  fr: { texts: withNames('fr', 'fra') },
  es: { texts: withNames('es', 'spa'), also: ['gl', 'eu'] },
  pt: { texts: withNames('pt', 'por_BR') },
  it: { texts: general('it', 'ita') },
  ca: { texts: general('ca', 'cat') },
  nl: { texts: [...withNames('nl', 'nld'), ...general('af', 'afr', 0.2)], also: ['af'] },
  da: {
    texts: [...withNames('da', 'dan'), ...general('no', 'nob', 0.6)],
    also: ['nb', 'nn', 'no'],
  },
  sv: { texts: general('sv', 'swe') },
  fi: { texts: general('fi', 'fin') },
  is: { texts: [...general('is', 'isl'), ...general('fo', 'fao', 0.2)], also: ['fo'] },
  ga: { texts: [...general('ga', 'gle'), ...general('gd', 'gla', 0.2)], also: ['gd'] },
  sq: { texts: general('sq', 'als') },
  et: { texts: general('et', 'est') },
  cs: { texts: general('cs', 'ces') },
  sk: { texts: withNames('sk', 'slk') },
  pl: { texts: withNames('pl', 'pol') },
  hu: { texts: withNames('hu', 'hun') },
  hr: {
    texts: [...withNames('hr', 'hrv'), ...general('bs', 'bos_latn', 0.3)],
    also: ['bs', 'sr-Latn'],
  },
  sl: { texts: general('sl', 'slv') },
  ro: { texts: respelt(withNames('ro', 'ron_2006'), withCedillas) },
  tr: { texts: withNames('tr', 'tur'), also: ['az'] },
  lv: { texts: general('lv', 'lav') },
  lt: { texts: withNames('lt', 'lit') },
  vi: { texts: respelt(general('vi', 'vie'), (text) => withLooseTones(text.normalize('NFC'))) },
  ru: {
    script: 'Cyrillic',
    texts: [...withNames('ru', 'rus'), ...general('be', 'bel', 0.05)],
    also: ['be'],
  },
  uk: { script: 'Cyrillic', texts: general('uk', 'ukr') },
  bg: { script: 'Cyrillic', texts: general('bg', 'bul') },
  sr: {
    script: 'Cyrillic',
    texts: [...general('sr', 'srp_cyrl'), ...general('mk', 'mkd', 0.5)],
    also: ['mk'],
  },
  el: { script: 'Greek', texts: withNames('el', 'ell_monotonic') },
  he: { script: 'Hebrew', texts: general('he', 'heb'), also: ['yi'] },
  ar: {
    script: 'Arabic',
    texts: [...general('ar', 'arb'), ...respelt(general('fa', 'pes_1', 0.3), withArabicYeh)],
    also: ['fa', 'ur'],
  },
  th: { script: 'Thai', texts: general('th', 'tha') },
};

const { written, readings } = japaneseNames();
const chinese = (locale, code, traditional) => [
  [declaration(code), 0.1],
  [everydayWords(locale), 0.1],
  [chineseWords({ names: false, traditional }), 0.45],
  [chineseWords({ names: true, traditional }), 0.35],
];

/** `leads` has the first bytes of the rows that hold punctuation, kana and the common characters. */
export const EAST_ASIAN = {
  ja: {
    encoding: 'euc-jp',
    leads: [
      [0x8e, 0x8e],
      [0xa1, 0xa1],
      [0xa3, 0xa5],
      [0xb0, 0xcf],
    ],
    texts: [
      [declaration('jpn'), 0.25],
      [everydayWords('ja'), 0.4],
      [written, 0.3],
      [halfWidth(readings), 0.05],
    ],
  },
  zh: {
    encoding: 'gb18030',
    leads: [
      [0xa1, 0xa1],
      [0xa3, 0xa3],
      [0xb0, 0xd7],
    ],
    texts: chinese('zh', 'cmn_hans', false),
  },
  'zh-Hant': {
    encoding: 'big5',
    leads: [
      [0xa1, 0xa1],
      [0xa4, 0xc6],
    ],
    texts: chinese('zh-Hant', 'cmn_hant', true),
    also: ['yue'],
  },
  ko: {
    encoding: 'euc-kr',
    leads: [
      [0xa1, 0xa1],
      [0xb0, 0xc8],
    ],
    texts: general('ko', 'kor'),
  },
};

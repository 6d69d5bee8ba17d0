// Makes the tables of src/text: `npm ci && npm run make` in this folder, after an install in the root.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { eastAsianWidth } from 'get-east-asian-width';
import iconv from 'iconv-lite';
import { format, resolveConfig } from 'prettier';
import { economies } from './corpus.mjs';
import { ALPHABETIC, EAST_ASIAN } from './languages.mjs';
import {
  CHARACTER_KINDS,
  CHARACTER_LEVELS,
  PAIR_LEVELS,
  measureAlphabet,
  measureEastAsian,
  writeRanges,
} from './measure.mjs';

async function write(path, code) {
  const filepath = fileURLToPath(new URL(`../../src/${path}`, import.meta.url));
  const header = '// Made by scripts/text-tables. Change that, and not this file.\n';
  writeFileSync(
    filepath,
    await format(header + code, { ...(await resolveConfig(filepath)), filepath }),
  );
}

/** As JSON, with what cannot be seen, or would join its neighbour, escaped. */
const literal = (value) =>
  JSON.stringify(value).replace(
    /(?! )[\p{C}\p{Z}\p{M}]/gu,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

/** Windows-1252 is the default far beyond its own languages, so a close call should go to them. */
const WESTERN = ['en', 'de', 'fr', 'es', 'pt', 'it', 'ca', 'nl', 'da', 'sv', 'fi', 'is'];
const WESTERN_FACTOR = 5;

function languageTables() {
  const dollars = economies();
  const all = Object.entries({ ...ALPHABETIC, ...EAST_ASIAN });
  // The root keeps a small language from being ruled out by a large one.
  const sizeOf = ([language, { also = [] }]) =>
    [language, ...also].reduce((total, tag) => total + (dollars.get(tag) ?? 0), 0) ** 0.5 *
    (WESTERN.includes(language) ? WESTERN_FACTOR : 1);
  const total = all.reduce((sum, entry) => sum + sizeOf(entry), 0);
  return Object.fromEntries(
    all.map(([language, source]) => [
      language,
      {
        weight: Number((sizeOf([language, source]) / total).toPrecision(2)),
        also: source.also ?? [],
        table: source.leads ? measureEastAsian(source) : measureAlphabet(source, language),
      },
    ]),
  );
}

await write(
  'text/encoding/tables/languages.ts',
  `// The counts are from the UDHR, Unicode's CLDR, IPADIC, Jieba and spelling dictionaries: see docs/text.md.
  import type { Language } from '../legacy/language.js';

  export const PAIR_LEVELS: readonly number[] = ${literal(PAIR_LEVELS)};
  export const CHARACTER_LEVELS: readonly number[] = ${literal(CHARACTER_LEVELS)};
  export const CHARACTER_KINDS: readonly RegExp[] = [${CHARACTER_KINDS.join(', ')}];

  export const LANGUAGES: Readonly<Record<string, Language>> = ${literal(languageTables())};`,
);

const DOS_PAGES = [437, 737, 775, 850, 852, 855, 857, 858, 860, 861, 862, 863, 865, 869];
const MAC_PAGES = {
  ce: 'maccenteuro',
  greek: 'macgreek',
  icelandic: 'maciceland',
  turkish: 'macturkish',
};
const UPPER_BYTES = Buffer.from(Array.from({ length: 128 }, (_, i) => 128 + i));
const upperHalf = (name) => iconv.decode(UPPER_BYTES, name);
/** Where Apple's current tables, as Python's codecs have them, differ from iconv-lite's older ones. */
const REVISED = {
  greek: { 0x9c: '€', 0xaf: '\xb7', 0xff: '\xad' },
  icelandic: { 0xbd: '\u03a9', 0xdb: '€', 0xf0: '\uf8ff' },
  turkish: { 0xbd: '\u03a9', 0xf0: '\uf8ff' },
};
const revise = (half, script) => half.replace(/./g, (old, i) => REVISED[script]?.[128 + i] ?? old);
const pages = [
  ...DOS_PAGES.map((page) => [`ibm${page}`, upperHalf(`cp${page}`)]),
  ...Object.entries(MAC_PAGES).map(([script, name]) => [
    `x-mac-${script}`,
    revise(upperHalf(name), script),
  ]),
];
const halves = { macintosh: new TextDecoder('macintosh').decode(UPPER_BYTES) };
const edits = {};
for (const [name, half] of pages) {
  const editOf = (base) => half.replace(/./g, (own, i) => (own === halves[base][i] ? '.' : own));
  const changes = (base) => editOf(base).replaceAll('.', '').length;
  const [base] = Object.keys(halves).sort((a, b) => changes(a) - changes(b));
  edits[name] = [base, writeRanges(editOf(base)).replace(/\.+$/, '')];
  halves[name] = half;
}
await write(
  'text/encoding/tables/code-pages.ts',
  `
  /** A page that each is like, and its own characters from 0x80 up, with ranges. A dot, or nothing, is as in the other. */
  export const CODE_PAGES: Readonly<Record<string, readonly [base: string, edits: string] | undefined>> = ${literal(edits)};`,
);

const edges = [];
for (let point = 0; point <= 0x40000; point++) {
  if ((eastAsianWidth(point) === 2) !== (edges.length % 2 === 1)) edges.push(point);
}
await write(
  'core/terminal/wide-ranges.ts',
  `
  /** Where each run of Unicode's wide and full-width characters starts, and where it has ended. */
  export const WIDE_EDGES: readonly number[] = [${edges.map((edge) => `0x${edge.toString(16)}`)}];`,
);

// The characters of the legacy encodings. They come from the runtime's TextDecoder, one at a time,
// and are mended where Node's tables differ from those of the WHATWG Encoding Standard. No runtime
// has most DOS and Mac pages, so those are shipped.
import { expandRanges } from './code-points.js';
import { CODE_PAGES } from './tables/code-pages.js';

export const REPLACEMENT = '\ufffd';

/** Runs of characters, by the code of the first. */
const MENDED: Readonly<Record<string, Readonly<Record<number, string>>>> = {
  'windows-1252': { 0x80: '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ' },
  'windows-1253': { 0xaa: REPLACEMENT },
  'windows-1255': { 0xca: '\u05ba' },
  'koi8-u': { 0xae: 'ў', 0xbe: 'Ў' },
  'iso-8859-16': {
    0xa1: 'ĄąŁ€„Š§š©Ș«Ź\xadźŻ°±ČłŽ”¶·žčș»ŒœŸżÀÁÂĂÄĆ',
    0xd0: 'ĐŃÒÓÔŐÖŚŰÙÚÛÜĘȚßàáâăäć',
    0xf0: 'đńòóôőöśűùúûüęț',
  },
  shift_jis: { 0x80: '\x80' },
  'euc-kr': { 0xa2e6: '€®' },
  big5: { 0xf9fe: '￭' },
};

/** The codes that are read as bad, because only some runtimes have characters for them. */
function isLeftOut(encoding: string, code: number): boolean {
  const within = (first: number, last: number): boolean => code >= first && code <= last;
  if (encoding === 'windows-874') return within(0xdb, 0xde) || code > 0xfb;
  if (encoding === 'euc-jp') return within(0x8ee0, 0x8eff) || code > 0x8fedff;
  if (encoding === 'euc-kr') return within(0xc900, 0xc9ff) || code > 0xfe00;
  if (encoding !== 'big5') return false;
  return !within(0xa140, 0xf9fe) || within(0xa3c0, 0xa3e0) || within(0xc6a1, 0xc8fe);
}

/** Windows gives the Hangul syllables that KS X 1001 lacks, in order, to the codes around it. */
function addWindowsHangul(known: Map<number, string>, characterOf: Charset): void {
  const standard = new Set<string>();
  for (let code = 0xb0a1; code < 0xc8ff; code++) {
    if ((code & 0xff) > 0xa0) standard.add(characterOf(code));
  }
  let syllable = 0xac00;
  for (let code = 0x8141; code <= 0xc652; code++) {
    const trail = code & 0xff;
    const isHigh = trail > 0x80 && trail < (code < 0xa100 ? 0xff : 0xa1);
    if (!isHigh && !/[A-Za-z]/.test(String.fromCharCode(trail))) continue;
    while (standard.has(String.fromCharCode(syllable))) syllable++;
    known.set(code, String.fromCharCode(syllable++));
  }
}

/** The character for a sequence of bytes, given as one big-endian number. U+FFFD if it has none. */
export type Charset = (code: number) => string;

function createCharset(encoding: string): Charset {
  if (encoding === 'x-user-defined') {
    return (byte) => String.fromCharCode(byte < 0x80 ? byte : 0xf700 + byte);
  }
  const page = CODE_PAGES[encoding];
  if (page) {
    const [inBase, edits] = [charsetOf(page[0]), expandRanges(page[1])];
    return (byte) => ((edits[byte - 0x80] ?? '.') === '.' ? inBase(byte) : edits[byte - 0x80]);
  }
  const known = new Map<number, string>();
  for (const [first, run] of Object.entries(MENDED[encoding] ?? {})) {
    [...run].forEach((character, i) => known.set(Number(first) + i, character));
  }
  // Node's latin1 takes 0xFF for a BOM when told to ignore one, and only GB18030 can spell U+FEFF.
  const ignoreBOM = encoding === 'gb18030';
  const isLatin10 = encoding === 'iso-8859-16';
  const isSingle = !MULTI_BYTE.test(encoding);
  let decoder: InstanceType<typeof TextDecoder> | undefined;

  function characterOf(code: number): string {
    if (code < 0x80) return String.fromCharCode(code);
    let character = known.get(code);
    if (character !== undefined) return character;
    const bytes = Uint8Array.of(code >>> 24, code >>> 16, code >>> 8, code);
    character = isLatin10
      ? String.fromCharCode(code)
      : (decoder ??= new TextDecoder(encoding, { ignoreBOM })).decode(
          bytes.subarray(Math.clz32(code) >> 3),
        );
    // Chromium's decoder carries state from a bad EUC-JP code into the next call.
    if (character.includes(REPLACEMENT)) decoder = undefined;
    const isControl = !isSingle && code < 0xa0 && character < '\xa0';
    if (isControl || [...character].length !== 1 || isLeftOut(encoding, code)) {
      character = REPLACEMENT;
    }
    // GB18030 has over a million codes of four bytes.
    if (known.size < 65_536) known.set(code, character);
    return character;
  }

  if (encoding === 'euc-kr') addWindowsHangul(known, characterOf);
  return characterOf;
}

export const MULTI_BYTE = /^(gb|big5|euc|shift|iso-2022)/;

const charsets = /* @__PURE__ */ new Map<string, Charset>();

export function charsetOf(encoding: string): Charset {
  if (!charsets.has(encoding)) charsets.set(encoding, createCharset(encoding));
  return charsets.get(encoding)!;
}

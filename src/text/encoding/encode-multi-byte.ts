// The East Asian encodings are written by turning the decoder's tables round, on first use. So
// nothing is shipped for them, and whatever is written reads back as the same text.
import { charsetOf, REPLACEMENT } from './charsets.js';

/** Codes, as big-endian numbers, by code point. */
type CodeTable = Map<number, number>;

/** Big5 has these twice, and the WHATWG Encoding Standard writes the later code. */
const LATER_IN_BIG5 = '═╞╡╪十卅';
const GB18030_FOUR_BYTE_CODES_IN_BMP = 39_420;
const GB18030_FIRST_ASTRAL = 189_000;

function* pairs(firstLead: number, lastLead: number, firstTrail: number): Generator<number> {
  for (let lead = firstLead; lead <= lastLead; lead++) {
    for (let trail = firstTrail; trail < 0xff; trail++) yield lead * 256 + trail;
  }
}

/** GB18030 counts its codes of four bytes in bases 126, 10, 126 and 10. */
function fourByteCode(pointer: number): number {
  const digit = (unit: number, base: number): number => Math.floor(pointer / unit) % base;
  const high = (0x81 + digit(12_600, 126)) * 256 + 0x30 + digit(1260, 10);
  return high * 0x10000 + (0x81 + digit(10, 126)) * 256 + 0x30 + digit(1, 10);
}

/** The codes of an encoding. Of two for one character, the one to write comes first. */
function* codesOf(encoding: string): Generator<number> {
  if (encoding === 'shift_jis') {
    yield 0x80;
    for (let kana = 0xa1; kana <= 0xdf; kana++) yield kana;
    // Rows ED and EE repeat the later ones.
    for (const [first, last] of [
      [0x81, 0x9f],
      [0xe0, 0xec],
      [0xef, 0xfc],
    ])
      yield* pairs(first, last, 0x40);
  } else if (encoding === 'euc-jp') {
    yield* pairs(0x8e, 0x8e, 0xa1);
    yield* pairs(0xa1, 0xfe, 0xa1);
    yield* pairs(0x8fa1, 0x8fed, 0xa1);
  } else {
    if (encoding === 'gbk') yield 0x80;
    yield* pairs(encoding === 'big5' ? 0xa1 : 0x81, 0xfe, 0x40);
    if (encoding !== 'gb18030') return;
    for (let i = 0; i < GB18030_FOUR_BYTE_CODES_IN_BMP; i++) yield fourByteCode(i);
  }
}

const tables = /* @__PURE__ */ new Map<string, CodeTable>();

function tableOf(encoding: string): CodeTable {
  let table = tables.get(encoding);
  if (table) return table;
  tables.set(encoding, (table = new Map()));
  const characterOf = charsetOf(encoding === 'gbk' ? 'gb18030' : encoding);
  for (const code of codesOf(encoding)) {
    const character = characterOf(code);
    const point = character.codePointAt(0)!;
    const prefersLater = encoding === 'big5' && LATER_IN_BIG5.includes(character);
    if (character !== REPLACEMENT && (prefersLater || !table.has(point))) table.set(point, code);
  }
  if (encoding === 'gb18030') table.set(0xfffd, 0x8431a437);
  return table;
}

const ESCAPE = 0x1b;
const TO_ASCII = 0x1b2842;
const TO_ROMAN = 0x1b284a;
const TO_KANA = 0x1b2849;
const TO_KANJI = 0x1b2442;

/** The escape that selects a character's set in ISO-2022-JP, and its code there. */
function inIso2022Jp(point: number): [escape: number, code: number] | undefined {
  if (point === ESCAPE || point >> 1 === 7) return undefined;
  if (point < 0x80) return [TO_ASCII, point];
  if (point === 0xa5 || point === 0x203e) return [TO_ROMAN, point === 0xa5 ? 0x5c : 0x7e];
  const code = tableOf('euc-jp').get(point);
  if (code === undefined || code > 0xffff) return undefined;
  return code < 0xa100 ? [TO_KANA, code & 0x7f] : [TO_KANJI, code & 0x7f7f];
}

/** Writes text in an East Asian encoding. `refuse` gets the index of a character that it lacks. */
export function encodeMultiByte(
  text: string,
  encoding: string,
  refuse: (index: number) => never,
): Uint8Array<ArrayBuffer> {
  const table = encoding === 'iso-2022-jp' ? undefined : tableOf(encoding);
  // An escape and a pair of bytes are the most that one unit of the text can take.
  const bytes = new Uint8Array(text.length * 5 + 3);
  let length = 0;
  const write = (code: number): void => {
    for (let shift = 24 - (Math.clz32(code | 1) & 24); shift >= 0; shift -= 8) {
      bytes[length++] = code >>> shift;
    }
  };
  let selected = TO_ASCII;
  for (let i = 0; i < text.length; i++) {
    const point = text.codePointAt(i)!;
    if (!table) {
      const [escape, code] = inIso2022Jp(point) ?? refuse(i);
      if (escape !== selected) write((selected = escape));
      write(code);
    } else if (point < 0x80) bytes[length++] = point;
    else if (point > 0xffff && encoding === 'gb18030') {
      write(fourByteCode(GB18030_FIRST_ASTRAL + point - 0x10000));
    } else write(table.get(point) ?? refuse(i));
    if (point > 0xffff) i++;
  }
  if (selected !== TO_ASCII) write(TO_ASCII);
  return bytes.slice(0, length);
}

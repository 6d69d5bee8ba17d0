const CHUNK = 8192;
/** Below this length, making a `Buffer` costs more than it saves. */
const SHORTEST_FOR_BUFFER = 128;

let isLittleEndian: boolean | undefined;

/** One character for each code point, without overflowing the stack. */
export function fromCodePoints(points: Uint8Array | Uint16Array | Uint32Array): string {
  const size = points.BYTES_PER_ELEMENT;
  isLittleEndian ??= new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;
  if (size < 4 && points.length >= SHORTEST_FOR_BUFFER && globalThis.Buffer && isLittleEndian) {
    // Where the runtime has a Buffer, this is one copy of memory.
    const buffer = globalThis.Buffer.from(points.buffer, points.byteOffset, points.byteLength);
    return buffer.toString(size === 1 ? 'latin1' : 'utf16le');
  }
  const convert = size === 4 ? String.fromCodePoint : String.fromCharCode;
  let text = '';
  for (let i = 0; i < points.length; i += CHUNK) {
    text += Reflect.apply(convert, undefined, points.subarray(i, i + CHUNK));
  }
  return text;
}

/** Spells out the ranges, such as `а-я`, by which the tables shorten a list of characters. */
export function expandRanges(list: string): string {
  return list.replace(/(.)-(.)/g, (_, first: string, last: string) => {
    const start = first.charCodeAt(0);
    return fromCodePoints(new Uint16Array(last.charCodeAt(0) - start + 1).map((_, i) => start + i));
  });
}

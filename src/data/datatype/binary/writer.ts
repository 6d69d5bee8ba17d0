// Writes the pieces of the binary format, which docs/data.md specifies. It can never change.

/** Integers of smaller size take at most 7 bytes, and their zigzag form is exact in a double. */
const COMPACT_INTEGERS = 0x800000000000;
/** Above this length, the platform's encoder repays the cost of calling it. */
const LONG_TEXT = 48;

let encoder: TextEncoder | undefined;

export class Writer {
  /** The first buffer. A value that outgrows it goes on in a larger one. */
  readonly buffer = new ArrayBuffer(8192);
  bytes = new Uint8Array(this.buffer);
  view = new DataView(this.buffer);
  at = 0;

  /** Makes room, and gives the buffer to write to. */
  reserve(count: number): Uint8Array {
    if (this.at + count > this.bytes.length) this.grow(count);
    return this.bytes;
  }

  private grow(count: number): void {
    const old = this.bytes;
    this.bytes = new Uint8Array(Math.max(this.at + count, old.length * 2));
    this.bytes.set(old);
    this.view = new DataView(this.bytes.buffer);
  }

  byte(value: number): void {
    this.reserve(1)[this.at++] = value;
  }

  varint(value: number): void {
    const bytes = this.reserve(8);
    for (; value > 0x7fffffff; value = Math.floor(value / 128)) bytes[this.at++] = value | 128;
    for (; value > 127; value >>= 7) bytes[this.at++] = value | 128;
    bytes[this.at++] = value;
  }

  bigVarint(value: bigint): void {
    for (; value > 127n; value >>= 7n) this.byte(Number(value & 127n) | 128);
    this.byte(Number(value));
  }

  zigzag(value: number, bias = 0): void {
    this.varint((value < 0 ? -2 * value - 1 : 2 * value) + bias);
  }

  float(value: number, size: number): void {
    this.reserve(size);
    if (size === 4) this.view.setFloat32(this.at, value, true);
    else this.view.setFloat64(this.at, value, true);
    this.at += size;
    // Engines differ in the bits of NaN, so one pattern is written for it.
    if (Number.isNaN(value)) {
      this.bytes
        .fill(0, this.at - size, this.at)
        .set([size === 4 ? 0xc0 : 0xf8, 0x7f], this.at - 2);
    }
  }

  number(value: number): void {
    if (Number.isInteger(value) && Math.abs(value) < COMPACT_INTEGERS && !Object.is(value, -0)) {
      this.zigzag(value, 1);
    } else {
      this.byte(0);
      this.float(value, 8);
    }
  }

  raw(bytes: Uint8Array): void {
    this.reserve(bytes.length).set(bytes, this.at);
    this.at += bytes.length;
  }

  /** Writes the length of what follows `start`, where one byte was left for it. */
  prefixLength(start: number): void {
    const length = this.at - start - 1;
    if (length < 128) {
      this.bytes[start] = length;
      return;
    }
    let size = 2;
    for (let rest = length / 16_384; rest >= 1; rest /= 128) size++;
    this.reserve(16).copyWithin(start + size, start + 1, this.at);
    this.at = start;
    this.varint(length);
    this.at += length;
  }

  string(text: string): void {
    const bytes = this.reserve(text.length * 3 + 1);
    const start = this.at;
    let at = start + 1;
    if (text.length > LONG_TEXT && !/\p{Cs}/u.test(text)) {
      at += (encoder ??= new TextEncoder()).encodeInto(text, bytes.subarray(at)).written;
    } else {
      for (let i = 0; i < text.length; i++) {
        const unit = text.charCodeAt(i);
        if (unit < 128) {
          bytes[at++] = unit;
          continue;
        }
        // Half a surrogate pair is written like any other code point, so that it is not lost.
        const point = text.codePointAt(i)!;
        let tail = point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
        if (tail === 3) i++;
        bytes[at++] = (0xff80 >> tail) | (point >> (6 * tail));
        while (tail-- > 0) bytes[at++] = 128 | ((point >> (6 * tail)) & 63);
      }
    }
    this.at = at;
    this.prefixLength(start);
  }
}

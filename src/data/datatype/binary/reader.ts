// Reads the pieces of the binary format, which docs/data.md specifies.
import { badInput } from '../../../core/errors/common.js';
import { fromCodePoints } from '../../../text/encoding/decoders.js';

/** Above this length, the platform's decoder repays the cost of calling it. */
const LONG_TEXT = 64;

const scratch = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));
/** A reusable argument list for each length of short string. */
const unitLists: number[][] = [];
let decoder: TextDecoder | undefined;

export class Reader {
  end: number;

  constructor(
    readonly bytes: Uint8Array,
    public at: number,
    /** Where `bytes` starts in a stream, for messages. */
    readonly base = 0,
  ) {
    this.end = bytes.length;
  }

  fail(problem: string): never {
    const offset = this.base + this.at;
    throw badInput('ERR_INVALID_BINARY', `fromBinary: byte ${offset}: ${problem}`, { offset });
  }

  /** Passes over some bytes, and gives their start. */
  skip(count: number): number {
    this.need(count);
    return (this.at += count) - count;
  }

  need(count: number): void {
    if (count > this.end - this.at) this.short(count);
  }

  refuseTrailing(from: number): never {
    this.at = from;
    this.fail(`the value ends here, but bytes follow it (${this.end - from})`);
  }

  private short(count: number): never {
    this.fail(
      `the value is cut short: it needs ${count} and has ${Math.max(this.end - this.at, 0)} more bytes`,
    );
  }

  byte(): number {
    if (this.at >= this.end) this.short(1);
    return this.bytes[this.at++];
  }

  varint(): number {
    const first = this.byte();
    return first < 128 ? first : this.longVarint(first);
  }

  private longVarint(first: number): number {
    let value = first - 128;
    for (let scale = 128, size = 1; size < 7; scale *= 128, size++) {
      const byte = this.byte();
      if (byte === 0) break;
      value += (byte & 127) * scale;
      if (byte < 128) return value;
    }
    this.fail('an integer is too long');
  }

  bigVarint(): bigint {
    for (let value = 0n, shift = 0n; shift < 70n; shift += 7n) {
      const byte = this.byte();
      if (byte === 0 && shift > 0n) break;
      value |= BigInt(byte & 127) << shift;
      if (byte < 128) return value;
    }
    this.fail('an integer is too long');
  }

  zigzag(value = this.varint()): number {
    return value & 1 ? (value + 1) / -2 : value / 2;
  }

  /** One of `count` choices. */
  index(count: number): number {
    const index = this.varint();
    if (index >= count) this.fail(`expected a choice below ${count}, got ${index}`);
    return index;
  }

  /** A number of items. Each takes a byte or more, which exposes a false count at once. */
  count(): number {
    const count = this.varint();
    this.need(count);
    return count;
  }

  float(size: number): number {
    const { bytes } = this;
    const start = this.skip(size);
    // Cheaper than a DataView of each input.
    for (let i = 0; i < size; i++) scratch.setUint8(i, bytes[start + i]);
    return size === 4 ? scratch.getFloat32(0, true) : scratch.getFloat64(0, true);
  }

  number(): number {
    const head = this.varint();
    return head === 0 ? this.float(8) : this.zigzag(head - 1);
  }

  /** A copy, so that a value does not change with its input or keep it alive. */
  raw(count: number): Uint8Array<ArrayBuffer> {
    return new Uint8Array(this.bytes.subarray(this.skip(count), this.at));
  }

  string(): string {
    const length = this.varint();
    const start = this.skip(length);
    if (length > LONG_TEXT) return this.longString(start);
    const { bytes } = this;
    const units = (unitLists[length] ??= new Array<number>(length).fill(0));
    let bits = 0;
    for (let i = 0; i < length; i++) bits |= units[i] = bytes[start + i];
    return String.fromCharCode.apply(null, bits < 128 ? units : this.units(start));
  }

  private longString(start: number): string {
    try {
      decoder ??= new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
      return decoder.decode(this.bytes.subarray(start, this.at));
    } catch {
      return fromCodePoints(Uint16Array.from(this.units(start)));
    }
  }

  /** Decodes UTF-8 that may have halves of surrogate pairs, which TextDecoder refuses. */
  private units(from: number): number[] {
    const { bytes, at: end } = this;
    const units = [];
    for (let i = from; i < end;) {
      let point = bytes[i++];
      if (point > 127) {
        const tail = Math.clz32(~point << 24) - 1;
        let isValid = tail > 0 && tail < 4 && i + tail <= end;
        point &= 63 >> tail;
        for (let k = 0; k < tail && isValid; k++) {
          isValid = bytes[i] >> 6 === 2;
          point = (point << 6) | (bytes[i++] & 63);
        }
        const lowest = tail === 1 ? 0x80 : tail === 2 ? 0x800 : 0x10000;
        if (!isValid || point < lowest || point > 0x10ffff) this.fail('a string is not UTF-8');
      }
      if (point > 0xffff) units.push(0xd7c0 + (point >> 10), 0xdc00 | (point & 1023));
      else units.push(point);
    }
    return units;
  }
}

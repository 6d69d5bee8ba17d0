// The little of Protocol Buffers that PBF uses.
import type { Fail } from './sink.js';

const EMPTY = /* @__PURE__ */ new Uint8Array();
const decoder = /* @__PURE__ */ new TextDecoder('utf-8', { ignoreBOM: true });

export const decodeUtf8 = (bytes: Uint8Array): string => decoder.decode(bytes);

/** Undoes the zigzag coding of a `sint64`, without the 32-bit operators. */
export const unzigzag = (value: number): number => (value % 2 ? -(value + 1) / 2 : value / 2);

class Cursor {
  offset = 0;

  constructor(
    readonly bytes: Uint8Array,
    readonly fail: Fail,
  ) {}

  get hasMore(): boolean {
    return this.offset < this.bytes.length;
  }

  /** An `int64`, exact to 53 bits. */
  varint(): number {
    const start = this.offset;
    let value = 0;
    for (let scale = 1; this.hasMore && this.offset - start < 10; scale *= 128) {
      const byte = this.bytes[this.offset++];
      value += (byte & 127) * scale;
      if (byte > 127) continue;
      if (this.offset - start < 10) return value;
      // Only a negative number takes ten bytes.
      const bits = this.bytes
        .subarray(start, this.offset)
        .reduceRight((sum, each) => (sum << 7n) | BigInt(each & 127), 0n);
      return Number(BigInt.asIntN(64, bits));
    }
    this.fail('a number is cut short');
  }

  take(length: number): Uint8Array {
    if (length < 0 || length > this.bytes.length - this.offset) this.fail('a field is cut short');
    return this.bytes.subarray(this.offset, (this.offset += length));
  }
}

/** The fields of one message, by number. */
export class Message {
  readonly #fields: (number | Uint8Array)[][] = [];
  readonly #fail: Fail;

  constructor(bytes: Uint8Array, fail: Fail) {
    this.#fail = fail;
    for (const cursor = new Cursor(bytes, fail); cursor.hasMore;) {
      const key = cursor.varint();
      const wireType = key & 7;
      if (wireType === 1 || wireType === 5) cursor.take(wireType === 1 ? 8 : 4);
      else if (wireType !== 0 && wireType !== 2) fail('a field has an unknown wire type');
      else
        (this.#fields[key >>> 3] ??= []).push(
          wireType ? cursor.take(cursor.varint()) : cursor.varint(),
        );
    }
  }

  number(field: number): number | undefined {
    return this.#fields[field]?.findLast((value) => typeof value === 'number');
  }

  blocks(field: number): Uint8Array[] {
    return this.#fields[field]?.filter((value) => typeof value !== 'number') ?? [];
  }

  text(field: number): string {
    return decodeUtf8(this.blocks(field)[0] ?? EMPTY);
  }

  /** An absent message reads as an empty one. */
  message(field: number): Message {
    return new Message(this.blocks(field)[0] ?? EMPTY, this.#fail);
  }

  messages(field: number): Message[] {
    return this.blocks(field).map((bytes) => new Message(bytes, this.#fail));
  }

  /** A repeated number, packed or not. */
  numbers(field: number): number[] {
    const values = [];
    for (const value of this.#fields[field] ?? []) {
      if (typeof value === 'number') values.push(value);
      else
        for (const cursor = new Cursor(value, this.#fail); cursor.hasMore;)
          values.push(cursor.varint());
    }
    return values;
  }

  /** A repeated `sint64` of which each is the difference from the one before. */
  deltas(field: number): number[] {
    let sum = 0;
    return this.numbers(field).map((value) => (sum += unzigzag(value)));
  }
}

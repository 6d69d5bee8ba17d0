import type { WireValue } from '../values/encode.js';

const SLAB_BYTES = 16_384;
/** Up to this length, a loop copies ASCII faster than a call into the runtime. */
const SHORT_TEXT = 48;

/** Writes PostgreSQL's frontend messages end to end, so that a request goes out in one write. */
export class MessageWriter {
  #buffer = Buffer.allocUnsafe(0);
  /** Where the bytes start that have not been taken. Those before may still be in a socket's queue. */
  #start = 0;
  #end = 0;
  /** Where the open message's length stands, counted from `#start`. */
  #lengthAt = 0;

  query(text: string): this {
    return this.#open('Q').#name(text).#close();
  }

  parse(statement: string, text: string): this {
    return this.#open('P').#name(statement).#name(text).#int16(0).#close();
  }

  bind(statement: string, values: readonly WireValue[] = [], portal = ''): this {
    this.#open('B').#name(portal).#name(statement);
    const hasBytes = values.some(isBytes);
    this.#int16(hasBytes ? values.length : 0);
    if (hasBytes) for (const value of values) this.#int16(isBytes(value) ? 1 : 0);
    this.#int16(values.length);
    for (const value of values) this.#value(value);
    return this.#int16(0).#close();
  }

  describeStatement(statement: string): this {
    return this.#open('D').#text('S').#name(statement).#close();
  }

  describePortal(portal: string): this {
    return this.#open('D').#text('P').#name(portal).#close();
  }

  /** Runs the unnamed portal to its end. */
  execute(): this {
    return this.#open('E').#name('').#int32(0).#close();
  }

  closeStatement(statement: string): this {
    return this.#open('C').#text('S').#name(statement).#close();
  }

  /** All the data of a COPY, and its end. */
  copy(data: string): this {
    return this.#open('d').#text(data).#close().#open('c').#close();
  }

  sync(): this {
    return this.#open('S').#close();
  }

  /** Gives what has been written since the last call. */
  take(): Buffer {
    const bytes = this.#buffer.subarray(this.#start, this.#end);
    this.#start = this.#end;
    if (this.#buffer.length > SLAB_BYTES) {
      this.#buffer = Buffer.allocUnsafe(0);
      this.#start = this.#end = 0;
    }
    return bytes;
  }

  #reserve(size: number): void {
    if (this.#end + size <= this.#buffer.length) return;
    const used = this.#end - this.#start;
    const larger = Buffer.allocUnsafe(Math.max(SLAB_BYTES, 2 * used + size + 64));
    this.#buffer.copy(larger, 0, this.#start, this.#end);
    [this.#buffer, this.#start, this.#end] = [larger, 0, used];
  }

  #open(type: string): this {
    this.#reserve(5);
    this.#buffer[this.#end] = type.charCodeAt(0);
    this.#lengthAt = this.#end + 1 - this.#start;
    this.#end += 5;
    return this;
  }

  #close(): this {
    const at = this.#start + this.#lengthAt;
    this.#buffer.writeInt32BE(this.#end - at, at);
    return this;
  }

  #int16(n: number): this {
    this.#reserve(2);
    this.#buffer[this.#end++] = n >>> 8;
    this.#buffer[this.#end++] = n;
    return this;
  }

  #int32(n: number): this {
    return this.#int16(n >>> 16).#int16(n & 0xffff);
  }

  #text(text: string): this {
    const { length } = text;
    this.#reserve(length > SHORT_TEXT ? Buffer.byteLength(text) : 3 * length);
    const buffer = this.#buffer;
    const end = this.#end;
    let copied = 0;
    if (length <= SHORT_TEXT) {
      for (let code; copied < length && (code = text.charCodeAt(copied)) < 0x80; copied++) {
        buffer[end + copied] = code;
      }
    }
    this.#end += copied === length ? length : buffer.write(text, end);
    return this;
  }

  #name(text: string): this {
    this.#text(text).#reserve(1);
    this.#buffer[this.#end++] = 0;
    return this;
  }

  #value(value: WireValue): void {
    this.#int32(-1);
    if (value === null) return;
    const before = this.#end - this.#start;
    if (typeof value === 'string') this.#text(value);
    else {
      this.#reserve(value.length);
      this.#buffer.set(value, this.#end);
      this.#end += value.length;
    }
    const at = this.#start + before;
    this.#buffer.writeInt32BE(this.#end - at, at - 4);
  }
}

function isBytes(value: WireValue): boolean {
  return typeof value === 'object' && value !== null;
}

import { joinBytes } from '../../text/encoding/join-bytes.js';

/** A stream of bytes that can be looked into, and read by length or by chunk. */
export class ByteReader implements AsyncIterable<Uint8Array> {
  readonly #chunks: AsyncIterator<Uint8Array> | Iterator<Uint8Array>;
  #held: Uint8Array = new Uint8Array();

  constructor(chunks: AsyncIterator<Uint8Array> | Iterator<Uint8Array>) {
    this.#chunks = chunks;
  }

  static of(bytes: Uint8Array): ByteReader {
    return new ByteReader([bytes].values());
  }

  /** The next bytes, which are fewer than `length` only at the end. */
  async peek(length: number): Promise<Uint8Array> {
    const parts = [this.#held];
    for (let size = this.#held.length; size < length;) {
      const { done, value } = await this.#chunks.next();
      if (done) break;
      parts.push(value);
      size += value.length;
    }
    if (parts.length > 1) this.#held = joinBytes(parts);
    return this.#held.subarray(0, length);
  }

  async take(length: number): Promise<Uint8Array> {
    const bytes = await this.peek(length);
    this.#held = this.#held.subarray(bytes.length);
    return bytes;
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Uint8Array, void> {
    while ((await this.peek(1)).length) yield this.take(this.#held.length);
  }
}

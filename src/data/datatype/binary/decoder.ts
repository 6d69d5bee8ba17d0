import type { AbortOptions } from '../../../core/async/lifecycle.js';
import { checkCount } from '../../../core/checks/check.js';
import { toBytes, type Bytes } from '../../../core/values/bytes.js';
import { isUint8Array } from '../../../core/values/kind.js';
import { chunksOf } from '../../../text/encoding/source.js';
import { framesOf, readHeader } from './frame.js';
import { Reader } from './reader.js';

/** Bytes, whole or in chunks. A Node stream is an async iterable, and a `File` a `Blob`. */
export type BinarySource =
  Bytes | Blob | Iterable<Bytes> | AsyncIterable<Bytes> | ReadableStream<Bytes>;

/** Decodes values that another descriptor wrote. Its methods are those of a `Datatype`. */
export interface BinaryDecoder<Value> {
  /** Decodes bytes that hold one valid value and nothing else. */
  fromBinary(bytes: Bytes): Value;
  /** Decodes the value at an offset, whatever follows it, and gives the bytes that it took. */
  readBinary(bytes: Bytes, offset?: number): { value: Value; length: number };
  /** Decodes values that were written one after another. */
  fromBinaryStream(source: BinarySource, options?: AbortOptions): AsyncGenerator<Value, void>;
}

export const asBytes = (action: string, input: Bytes): Uint8Array =>
  isUint8Array(input) ? input : toBytes(action, input);

export function checkOffset(action: string, offset: number): void {
  // The general check takes as long as decoding a small value.
  if (!Number.isSafeInteger(offset) || offset < 0) checkCount(action, { offset });
}

/** Reads framed values by one function, and holds them to the rules of one Datatype. */
export class Decoder<Value> implements BinaryDecoder<Value> {
  constructor(
    private readonly readBody: (reader: Reader) => unknown,
    private readonly test: (value: unknown) => boolean,
    private readonly describe: (value: unknown) => string,
    private readonly maxSize: number,
  ) {}

  fromBinary(bytes: Bytes): Value {
    return this.read(new Reader(asBytes('fromBinary', bytes), 0), true);
  }

  readBinary(bytes: Bytes, offset = 0): { value: Value; length: number } {
    checkOffset('readBinary', offset);
    const reader = new Reader(asBytes('fromBinary', bytes), offset);
    return { value: this.read(reader), length: reader.at - offset };
  }

  async *fromBinaryStream(
    source: BinarySource,
    options: AbortOptions = {},
  ): AsyncGenerator<Value, void> {
    const chunks = chunksOf('fromBinaryStream', source, options.signal);
    for await (const reader of framesOf(chunks, this.maxSize)) {
      options.signal?.throwIfAborted();
      yield this.read(reader);
    }
  }

  /** Reads the frame at the reader's position, and leaves the reader after it. */
  read(reader: Reader, isAlone = false): Value {
    const end = readHeader(reader, this.maxSize);
    reader.need(end - reader.at);
    if (isAlone && end < reader.end) reader.refuseTrailing(end);
    reader.end = end;
    const value = this.readBody(reader);
    if (reader.at < end) reader.refuseTrailing(reader.at);
    if (!this.test(value)) reader.fail(this.describe(value));
    return value as Value;
  }
}

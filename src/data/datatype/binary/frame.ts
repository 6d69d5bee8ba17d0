// An encoded value is the format's version, the length of its body, and the body.
import { limitExceeded } from '../../../core/checks/limit.js';
import { toBytes, type Bytes } from '../../../core/values/bytes.js';
import { joinBytes } from '../../../text/encoding/join-bytes.js';
import type { Node } from '../node.js';
import { Reader } from './reader.js';
import { Writer } from './writer.js';

const VERSION = 1;
const LONGEST_HEADER = 8;

/** Taken while in use, because a custom datatype may encode with another Datatype. */
let spare: Writer | undefined;

/** Encodes a value into a buffer that the next call uses again, so the caller must copy it out. */
export function writeFrame(node: Pick<Node, 'write'>, value: unknown): Writer {
  const writer = spare ?? new Writer();
  spare = undefined;
  const { bytes } = writer;
  bytes[0] = VERSION;
  writer.at = 2;
  node.write(writer, value);
  writer.prefixLength(1);
  // A buffer that grew for one large value is not kept.
  if (writer.bytes === bytes) spare = writer;
  return writer;
}

/** Reads a header, and gives the position at which its value ends. */
export function readHeader(reader: Reader, maxSize: number): number {
  const version = reader.byte();
  if (version !== VERSION) {
    reader.at--;
    reader.fail(`expected the format version ${VERSION}, got ${version}`);
  }
  const length = reader.varint();
  if (length > maxSize) {
    throw limitExceeded('fromBinary', {
      what: "a value's size",
      option: 'maxSize',
      limit: maxSize,
    });
  }
  return reader.at + length;
}

function hasHeader(bytes: Uint8Array, start: number): boolean {
  if (bytes.length - start >= LONGEST_HEADER) return true;
  return bytes.subarray(start + 1).some((byte) => byte < 128);
}

/** A reader at each value of a stream, as soon as its last byte has come. */
export async function* framesOf(
  chunks: AsyncIterable<string | Bytes>,
  maxSize: number,
  /** Where the chunks start in their file, for messages. */
  base = 0,
): AsyncGenerator<Reader, void> {
  let held: Uint8Array[] = [];
  let missing = 0;
  for await (const chunk of chunks) {
    const fresh = toBytes('fromBinaryStream', chunk as Bytes);
    missing -= fresh.length;
    if (missing > 0) {
      // A copy, because the source may fill its buffer again.
      held.push(fresh.slice());
      continue;
    }
    const bytes = joinBytes([...held, fresh]);
    let start = 0;
    while (hasHeader(bytes, start)) {
      const end = readHeader(new Reader(bytes, start, base), maxSize);
      missing = end - bytes.length;
      if (missing > 0) break;
      yield new Reader(bytes, start, base);
      start = end;
    }
    held = [bytes.subarray(start)];
    base += start;
  }
  // What is left is part of a value, and reading it says so.
  const rest = joinBytes(held);
  if (rest.length > 0) yield new Reader(rest, 0, base);
}

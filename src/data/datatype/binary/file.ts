// A file that describes itself: a signature, the writer's dump as an encoded string, and the values.
import { badInput } from '../../../core/errors/common.js';
import { toBytes, type Bytes } from '../../../core/values/bytes.js';
import { joinBytes } from '../../../text/encoding/join-bytes.js';
import { Decoder } from './decoder.js';
import { framesOf, writeFrame } from './frame.js';
import type { DatatypeDump } from './layout.js';
import { Reader } from './reader.js';

/** "SKDT". No encoded value starts so. The dump that follows carries the version. */
const SIGNATURE = [0x53, 0x4b, 0x44, 0x54];

/** Gives the decoder for the values that a dump describes. */
export type DecoderFor<Value> = (dump: DatatypeDump) => Decoder<Value>;

export function fileHead(dump: DatatypeDump): Uint8Array {
  const { bytes, at } = writeFrame({ write: (w) => w.string(JSON.stringify(dump)) }, undefined);
  return joinBytes([Uint8Array.from(SIGNATURE), bytes.subarray(0, at)]);
}

function checkSignature(action: string, start: Uint8Array): void {
  if (SIGNATURE.every((byte, i) => start[i] === byte)) return;
  const problem = 'the bytes do not start as those of toBinaryFile do';
  const advice = 'read values without a descriptor by fromBinary or fromBinaryStream';
  throw badInput('ERR_INVALID_BINARY', `${action}: ${problem}; ${advice}`, { offset: 0 });
}

function parseDump(reader: Reader): unknown {
  const text = reader.string();
  try {
    return JSON.parse(text);
  } catch {
    return reader.fail("the file's descriptor is not JSON");
  }
}

function readDump(reader: Reader, maxSize: number): DatatypeDump {
  const decoder = new Decoder<DatatypeDump>(parseDump, () => true, String, maxSize);
  return decoder.read(reader);
}

/** The dump at the start of a file, and the position of the first value. */
export function readFileHead(
  action: string,
  bytes: Uint8Array,
  maxSize: number,
): { dump: DatatypeDump; start: number } {
  checkSignature(action, bytes);
  const reader = new Reader(bytes, SIGNATURE.length);
  return { dump: readDump(reader, maxSize), start: reader.at };
}

export function readFile<Value>(
  bytes: Uint8Array,
  maxSize: number,
  decoderFor: DecoderFor<Value>,
): Value[] {
  const { dump, start } = readFileHead('fromBinaryFile', bytes, maxSize);
  const decoder = decoderFor(dump);
  const values = [];
  for (const reader = new Reader(bytes, start); reader.at < bytes.length;) {
    values.push(decoder.read(reader));
    reader.end = bytes.length;
  }
  return values;
}

async function* afterSignature(chunks: AsyncIterable<string | Bytes>): AsyncGenerator<Uint8Array> {
  const action = 'fromBinaryFileStream';
  let start: Uint8Array | undefined = new Uint8Array();
  for await (const chunk of chunks) {
    const bytes = toBytes(action, chunk as Bytes);
    if (!start) {
      yield bytes;
    } else if ((start = joinBytes([start, bytes])).length >= SIGNATURE.length) {
      checkSignature(action, start);
      yield start.subarray(SIGNATURE.length);
      start = undefined;
    }
  }
  if (start) checkSignature(action, start);
}

export async function* readFileStream<Value>(
  chunks: AsyncIterable<string | Bytes>,
  { maxSize, signal }: { maxSize: number; signal?: AbortSignal },
  decoderFor: DecoderFor<Value>,
): AsyncGenerator<Value, void> {
  let decoder: Decoder<Value> | undefined;
  for await (const reader of framesOf(afterSignature(chunks), maxSize, SIGNATURE.length)) {
    signal?.throwIfAborted();
    if (decoder) yield decoder.read(reader);
    else decoder = decoderFor(readDump(reader, maxSize));
  }
  // A file that ends after its signature is cut short, and reading its dump says so.
  if (!decoder) readDump(new Reader(new Uint8Array(), 0, SIGNATURE.length), maxSize);
}

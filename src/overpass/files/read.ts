// Tells a file's packing and format by its first bytes, and reads it.
import type { ProgressOptions } from '../../core/async/lifecycle.js';
import { showValue } from '../../core/checks/check.js';
import { limitExceeded } from '../../core/checks/limit.js';
import { toBytes } from '../../core/values/bytes.js';
import { isBlob } from '../../core/values/kind.js';
import { declaredXmlEncoding } from '../../data/xml/parser.js';
import { limitBytes } from '../../network/http/body.js';
import { nextTurn } from '../../promise/timer.js';
import { chunksOf } from '../../text/encoding/source.js';
import { decodeTextStream, type TextSource } from '../../text/encoding/stream.js';
import { ByteReader } from './byte-reader.js';
import { decompress } from './decompress.js';
import { readJson } from './read-json.js';
import { readPbf } from './read-pbf.js';
import { readXml } from './read-xml.js';
import { invalidOsm, type Sink } from './sink.js';

interface ReadOptions extends ProgressOptions {
  readonly maxBytes: number;
  readonly encoding?: string;
}

const UNKNOWN_FORMAT = 'the input is not OSM XML, Overpass JSON or PBF';
const SLICE = 65_536;
const MAX_PACKINGS = 3;
const UNSUPPORTED = {
  'a ZIP archive': 'PK\x03\x04',
  'packed with xz': '\xfd7zXZ',
  'packed with Zstandard': '(\xb5/\xfd',
  'in the o5m format': '\xff\xe0\x04o5',
};

function sizeOf(source: TextSource): number | undefined {
  return isBlob(source) ? source.size : (source as { byteLength?: number }).byteLength;
}

/** The source in small slices, with turns for the event loop so that a page lives and can abort. */
async function* slicesOf(
  action: string,
  source: TextSource,
  { signal, onProgress }: ReadOptions,
  onText: () => void,
): AsyncGenerator<Uint8Array, void> {
  let done = 0;
  let lastTurn = performance.now();
  let held = '';
  for await (const chunk of chunksOf(action, source, signal)) {
    let bytes;
    if (typeof chunk === 'string') {
      onText();
      // A chunk may end between the halves of a surrogate pair.
      const text = held + chunk;
      held = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : '';
      bytes = new TextEncoder().encode(held ? text.slice(0, -1) : text);
    } else bytes = toBytes(action, chunk);
    for (let start = 0; start < bytes.length; start += SLICE) {
      // A copy, since a source may use its buffer again.
      const slice = new Uint8Array(bytes.subarray(start, start + SLICE));
      yield slice;
      onProgress?.({ done: (done += slice.length), total: sizeOf(source) });
      if (performance.now() - lastTurn > 50) {
        await nextTurn();
        lastTurn = performance.now();
      }
      signal?.throwIfAborted();
    }
  }
}

async function readText(pieces: AsyncIterable<string>, sink: Sink): Promise<void> {
  const rest = pieces[Symbol.asyncIterator]();
  let head = '';
  for (let isBlank = true; isBlank;) {
    const limit = sink.maxBlockSize;
    if (head.length > limit) {
      throw limitExceeded(sink.action, {
        what: 'the leading space',
        option: 'maxBlockSize',
        limit,
      });
    }
    const { done, value } = await rest.next().catch((error: { code?: string }) => {
      if (error?.code !== 'ERR_BINARY_DATA') throw error;
      throw invalidOsm(sink.action, `${UNKNOWN_FORMAT}: it is binary data of another kind`);
    });
    if (done) throw invalidOsm(sink.action, 'the input is empty');
    head += value;
    isBlank = !/\S/.test(value);
  }
  async function* all(): AsyncGenerator<string> {
    yield head;
    yield* { [Symbol.asyncIterator]: () => rest };
  }
  const start = head.trim();
  if (start[0] === '<') return readXml(all(), sink);
  if (start[0] === '{') return readJson(all(), sink);
  const hint = /^.+\.\w{2,4}$/.test(start) ? ' (give a path or an address as a URL object)' : '';
  throw invalidOsm(sink.action, `${UNKNOWN_FORMAT}: it starts with ${showValue(start)}${hint}`);
}

export async function readOsm(source: TextSource, sink: Sink, options: ReadOptions): Promise<void> {
  const { action } = sink;
  const { maxBytes: limit } = options;
  const tooLarge = (): Error =>
    limitExceeded(action, { what: 'the unpacked size in bytes', option: 'maxBytes', limit });
  let { encoding } = options;
  const layers = [slicesOf(action, source, options, () => (encoding = 'utf-8'))];
  try {
    while (layers.length <= MAX_PACKINGS + 1) {
      const bytes = new ByteReader(limitBytes(layers.at(-1)!, limit, tooLarge));
      const head = String.fromCharCode(...(await bytes.peek(16)));
      const packing = head.startsWith('\x1f\x8b') ? 'gzip' : /^BZh[1-9]/.test(head) && 'bzip2';
      if (packing) {
        layers.push(decompress(action, packing, bytes));
        continue;
      }
      if (head.startsWith('\n\tOSMHeader', 4)) return await readPbf(bytes, sink);
      const other = Object.entries(UNSUPPORTED).find(([, magic]) => head.startsWith(magic));
      if (other) throw invalidOsm(action, `the input is ${other[0]}, which is not supported`);
      const decoding = { encoding, declared: declaredXmlEncoding, strict: true };
      return await readText(decodeTextStream(bytes, decoding), sink);
    }
    throw invalidOsm(action, `the input is packed more than ${MAX_PACKINGS} times over`);
  } finally {
    // Not awaited: a layer may be reading ahead from a source that has stalled.
    for (const layer of layers) layer.return().catch(() => {});
  }
}

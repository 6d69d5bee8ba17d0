// The frame of the PBF format: a length, a BlobHeader and a Blob, again and again.
import { limitExceeded } from '../../core/checks/limit.js';
import { collectBytes, limitBytes } from '../../network/http/body.js';
import { formatTime } from '../model/element.js';
import { ByteReader } from './byte-reader.js';
import { decompress } from './decompress.js';
import { readBlock } from './pbf-block.js';
import { decodeUtf8, Message, unzigzag } from './protobuf.js';
import { FieldReader, invalidOsm, type Fail, type Sink } from './sink.js';

const FEATURES = ['OsmSchema-V0.6', 'DenseNodes', 'HistoricalInformation', 'LocationsOnWays'];
const OTHER_PACKINGS = { LZMA: 4, bzip2: 5, LZ4: 6, Zstandard: 7 };
const MAX_HEADER_BYTES = 65_536;

function readHeader(header: Message, read: FieldReader, { info }: Sink): void {
  const unknown = header
    .blocks(4)
    .map(decodeUtf8)
    .find((name) => !FEATURES.includes(name));
  if (unknown) read.fail(`it needs the feature "${unknown}", which is not supported`);
  const box = header.message(1);
  const [minlon, maxlon, maxlat, minlat] = [1, 2, 3, 4].map(
    (field) => unzigzag(box.number(field)!) / 1e9,
  );
  const bounds = read.bounds({ minlat, minlon, maxlat, maxlon });
  const seconds = header.number(32);
  if (bounds) info.bounds = bounds;
  if (header.text(16)) info.generator = header.text(16);
  if (seconds && Math.abs(seconds) < 8.64e12) info.timestamp = formatTime(seconds * 1000);
}

export async function readPbf(bytes: ByteReader, sink: Sink): Promise<void> {
  const { action, maxBlockSize: limit } = sink;
  let offset = 0;
  const fail: Fail = (reason) => {
    throw invalidOsm(action, `the PBF block cannot be read: ${reason}`, { offset });
  };
  const read = new FieldReader(fail);
  const tooLarge = (): Error =>
    limitExceeded(action, { what: 'a PBF block', option: 'maxBlockSize', limit });

  async function take(length: number): Promise<Uint8Array> {
    if (length > limit) throw tooLarge();
    const taken = await bytes.take(length);
    return taken.length === length ? taken : fail('the file is cut short');
  }

  async function unpack(blob: Message): Promise<Uint8Array> {
    const [zlib] = blob.blocks(3);
    if (zlib)
      return collectBytes(
        limitBytes(decompress(action, 'deflate', ByteReader.of(zlib)), limit, tooLarge),
      );
    const other = Object.entries(OTHER_PACKINGS).find(([, field]) => blob.blocks(field).length);
    return (
      blob.blocks(1)[0] ??
      fail(other ? `it is packed with ${other[0]}, and only zlib is supported` : 'it is empty')
    );
  }

  while ((await bytes.peek(1)).length) {
    const headerLength = (await take(4)).reduce((sum, byte) => sum * 256 + byte, 0);
    if (headerLength > MAX_HEADER_BYTES) fail('its header is too long');
    const header = new Message(await take(headerLength), fail);
    const length = header.number(3) ?? fail('it has no length');
    const blob = new Message(await take(length), fail);
    const kind = header.text(1);
    if (kind === 'OSMHeader') readHeader(new Message(await unpack(blob), fail), read, sink);
    if (kind === 'OSMData') readBlock(new Message(await unpack(blob), fail), read, sink);
    offset += 4 + headerLength + length;
  }
}

import type { ProgressOptions } from '../../core/async/lifecycle.js';
import { checkLimit, invalidArgument } from '../../core/checks/check.js';
import { limitExceeded } from '../../core/checks/limit.js';
import { fileError } from '../../core/files/file-error.js';
import { builtinModule } from '../../core/host/runtime.js';
import { isResponse, isUrl } from '../../core/values/kind.js';
import { responseError } from '../../network/http/errors.js';
import type { HttpOptions } from '../../network/http/options.js';
import { send } from '../../network/http/send.js';
import type { TextSource } from '../../text/encoding/stream.js';
import type { Element } from '../model/element.js';
import type { OsmInfo } from '../model/info.js';
import { fileSource, type OsmFile } from './file-source.js';
import { readOsm } from './read.js';
import { Table } from './table.js';

/** A file's content as text, bytes, a `Blob`, a stream or a `Response`, or its `file:` or `http(s):` URL. */
export type OsmInput = TextSource | Response | URL;

/** Options for {@link loadOsm}. `onProgress` counts the bytes of the input. */
export interface LoadOsmOptions
  extends ProgressOptions, Pick<HttpOptions, 'fetch' | 'headers' | 'timeout' | 'attempts'> {
  /** Whether to build the spatial and tag indexes. Without them each query tests every object. @defaultValue true */
  readonly index?: boolean;
  /** The encoding of XML or JSON. By default it is the declared one, or else detected. */
  readonly encoding?: string;
  /** The most objects. They are all held in memory. @defaultValue 5,000,000 */
  readonly maxObjects?: number;
  /** The most bytes, after gzip or bzip2 is unpacked. @defaultValue 2,000,000,000 */
  readonly maxBytes?: number;
  /** The most bytes of a PBF block, or characters of a JSON element or from one XML tag to the next. @defaultValue 33,554,432 */
  readonly maxBlockSize?: number;
}

const ACTION = 'loadOsm';
export const MAX_BLOCK_SIZE = 33_554_432;

async function* fileChunks(url: URL): AsyncGenerator<Uint8Array> {
  const fs = builtinModule<typeof import('node:fs')>('node:fs');
  if (!fs) throw invalidArgument(ACTION, 'this runtime cannot open a file: URL', url.href);
  try {
    yield* fs.createReadStream(url);
  } catch (cause) {
    throw fileError(ACTION, url.href, cause);
  }
}

async function open(input: OsmInput, options: LoadOsmOptions): Promise<TextSource> {
  if (isResponse(input)) {
    if (!input.ok) throw responseError(`${ACTION}: the server`, input, await input.text());
    return input.body ?? '';
  }
  if (!isUrl(input)) return input;
  if (input.protocol === 'file:') return fileChunks(input);
  return send(
    { action: ACTION, url: input.href, read: ({ stream }) => stream().body ?? '' },
    options,
  );
}

/**
 * Reads OSM XML, Overpass JSON or PBF as a stream, plain or packed with gzip or bzip2. The format
 * is known by the content.
 *
 * @example
 * ```ts
 * const town = await loadOsm(new URL('town.osm.pbf', import.meta.url));
 * for await (const cafe of town.query('nwr[amenity=cafe]')) console.log(cafe.title());
 * ```
 */
export async function loadOsm(input: OsmInput, options: LoadOsmOptions = {}): Promise<OsmFile> {
  const { index = true, maxObjects = 5e6, maxBytes = 2e9, maxBlockSize = MAX_BLOCK_SIZE } = options;
  checkLimit(ACTION, { maxObjects, maxBytes, maxBlockSize });
  const elements: Element[] = [];
  const info: OsmInfo = {};
  function add(element: Element): void {
    if (elements.push(element) <= maxObjects) return;
    throw limitExceeded(ACTION, {
      what: 'the number of objects',
      option: 'maxObjects',
      limit: maxObjects,
    });
  }
  await readOsm(
    await open(input, options),
    { action: ACTION, info, maxBlockSize, add },
    { ...options, maxBytes },
  );
  options.signal?.throwIfAborted();
  return fileSource(new Table(elements), info, index);
}

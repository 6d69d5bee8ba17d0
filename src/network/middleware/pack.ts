import type * as Zlib from 'node:zlib';
import { iterate } from '../../core/async/iterate.js';
import type { ResponseBody } from '../api/types.js';

export type Coding = 'br' | 'gzip';

/** Up to this size, the work takes less time than handing it to another thread. */
const SMALL_BODY = 16_384;

/** Brotli's default quality is meant for files that are packed once, and is a hundred times slower. */
const brotliOptions = ({ constants }: typeof Zlib): Zlib.BrotliOptions => ({
  params: { [constants.BROTLI_PARAM_QUALITY]: 4 },
});

/** Packs a stream, and flushes after each chunk, so that none waits for the next. */
export function packStream(
  zlib: typeof Zlib,
  coding: Coding,
  body: ReadableStream<Uint8Array>,
): ResponseBody {
  const { BROTLI_OPERATION_FLUSH, Z_SYNC_FLUSH } = zlib.constants;
  const packer =
    coding === 'br' ? zlib.createBrotliCompress(brotliOptions(zlib)) : zlib.createGzip();
  const chunks = iterate(body);
  const cancel = async (): Promise<void> => {
    packer.destroy();
    await chunks.return!();
  };
  return new ReadableStream(
    {
      start(controller) {
        packer.on('data', (bytes) => packer.destroyed || controller.enqueue(bytes));
        packer.on('end', () => controller.close()).on('error', (error) => controller.error(error));
      },
      async pull() {
        try {
          let read: IteratorResult<Uint8Array>;
          do read = await chunks.next();
          while (read.value?.length === 0);
          await new Promise<void>((resolve) => {
            if (packer.destroyed) return resolve();
            if (read.done) return void packer.end().on('close', resolve);
            packer.write(read.value);
            packer.flush(coding === 'br' ? BROTLI_OPERATION_FLUSH : Z_SYNC_FLUSH, resolve);
          });
        } catch (error) {
          packer.destroy();
          throw error;
        }
      },
      cancel,
    },
    { highWaterMark: 0 },
  );
}

export async function packWhole(
  zlib: typeof Zlib,
  coding: Coding,
  body: string | Uint8Array,
): Promise<Uint8Array> {
  if (body.length <= SMALL_BODY) {
    return coding === 'br'
      ? zlib.brotliCompressSync(body, brotliOptions(zlib))
      : zlib.gzipSync(body);
  }
  return new Promise((resolve, reject) => {
    const done = (error: Error | null, bytes: Uint8Array): void =>
      error ? reject(error) : resolve(bytes);
    if (coding === 'br') zlib.brotliCompress(body, brotliOptions(zlib), done);
    else zlib.gzip(body, done);
  });
}

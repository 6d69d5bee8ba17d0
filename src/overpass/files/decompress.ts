import unbzip2 from '@openpgp/unbzip2-stream';
import { iterate } from '../../core/async/iterate.js';
import { messageOf } from '../../core/errors/causes.js';
import { isErrorOf } from '../../core/values/kind.js';
import { invalidOsm } from './sink.js';

export type Packing = 'gzip' | 'bzip2' | 'deflate';

/** Unpacks a stream. The caller closes the source, and its errors pass unchanged. */
export async function* decompress(
  action: string,
  packing: Packing,
  source: AsyncIterable<Uint8Array>,
): AsyncGenerator<Uint8Array, void> {
  const chunks = source[Symbol.asyncIterator]();
  let sourceFailure: { error: unknown } | undefined;
  const packed = new ReadableStream<Uint8Array<ArrayBuffer>>({
    async pull(controller) {
      const { done, value } = await chunks.next().catch((error) => {
        sourceFailure = { error };
        throw error;
      });
      if (done) controller.close();
      else controller.enqueue(value as Uint8Array<ArrayBuffer>);
    },
  });
  const unpacked = iterate<Uint8Array>(
    packing === 'bzip2' ? unbzip2(packed) : packed.pipeThrough(new DecompressionStream(packing)),
  );
  try {
    yield* unpacked;
  } catch (error) {
    if (sourceFailure) throw sourceFailure.error;
    // The bzip2 reader meets the end of a cut file as a TypeError of its own code.
    const detail = isErrorOf(error, TypeError) && packing === 'bzip2' ? '' : messageOf(error);
    throw invalidOsm(
      action,
      `the ${packing} data is damaged or cut short${detail && ` (${detail})`}`,
    );
  }
}

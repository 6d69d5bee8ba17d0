import unbzip2 from '@openpgp/unbzip2-stream';
import { messageOf } from '../../core/errors/causes.js';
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
  const reader = (
    packing === 'bzip2' ? unbzip2(packed) : packed.pipeThrough(new DecompressionStream(packing))
  ).getReader();
  try {
    for (let step; !(step = await reader.read()).done;) yield step.value;
  } catch (error) {
    if (sourceFailure) throw sourceFailure.error;
    // The bzip2 reader meets the end of a cut file as a TypeError of its own code.
    const detail = error instanceof TypeError && packing === 'bzip2' ? '' : messageOf(error);
    throw invalidOsm(
      action,
      `the ${packing} data is damaged or cut short${detail && ` (${detail})`}`,
    );
  } finally {
    await reader.cancel().catch(() => {});
  }
}

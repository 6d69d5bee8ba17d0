import { isUint8Array } from '../../core/values/kind.js';

let stateKey: symbol | undefined;

/**
 * The text or bytes that a `Response` was made from. Node 20 and 22 keep them under a symbol, and
 * taking them from there is far quicker than reading the stream. Elsewhere it gives undefined.
 */
export function responseSource(response: Response): string | Uint8Array | undefined {
  stateKey ??= Object.getOwnPropertySymbols(response).find((key) => key.description === 'state');
  if (!stateKey || response.body!.locked) return undefined;
  const state = (response as unknown as Record<symbol, { body?: { source?: unknown } }>)[stateKey];
  const source = state?.body?.source;
  return typeof source === 'string' || isUint8Array(source) ? source : undefined;
}

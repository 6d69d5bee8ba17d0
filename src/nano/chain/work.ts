import { setImmediate as nextTurn } from 'node:timers/promises';
import type { AbortOptions } from '../../core/async/lifecycle.js';
import { toHex } from '../../core/values/bytes.js';
import { decodeAddress } from './address.js';
import { NO_BLOCK, type StateBlock } from './block.js';
import { hashOf, readHex } from './hex.js';

/** What a block's work is computed on: the block before it, or for the first its account's key. */
export function workRoot({ account, previous }: Pick<StateBlock, 'account' | 'previous'>): string {
  return previous === NO_BLOCK ? decodeAddress(account) : previous;
}

/** The difficulty that some work reaches, as 16 hex digits. It is enough if it is not below the threshold. */
export function workDifficulty(root: string, work: string): string {
  const nonce = readHex('workDifficulty', { work }, 8).reverse();
  return toHex(hashOf(8, nonce, readHex('workDifficulty', { root })).reverse());
}

/** Finds work on this thread, between turns of the event loop. At the network's thresholds that takes very long. */
export async function generateWork(
  root: string,
  threshold: string,
  options: AbortOptions = {},
): Promise<string> {
  const least = toHex(readHex('generateWork', { threshold }, 8));
  for (let nonce = crypto.getRandomValues(new BigUint64Array(1))[0] >> 1n; ; nonce++) {
    if (nonce % 1024n === 0n) await nextTurn();
    options.signal?.throwIfAborted();
    const work = nonce.toString(16).padStart(16, '0');
    if (workDifficulty(root, work) >= least) return work;
  }
}

// Takes one signed block at a time to its end. It is on disk before the node hears of it, and no
// other is made until it is confirmed or can never be.
import { sleep } from '../../promise/sleep.js';
import { hashBlock, type StateBlock } from '../chain/block.js';
import { workDifficulty, workRoot } from '../chain/work.js';
import type { NanoConfig } from '../config.js';
import { nanoError } from '../errors.js';
import type { LiveOptions } from './options.js';
import { refusalOf, type Rpc } from './rpc.js';
import { writeRunRecord, type PendingBlock, type RunRecord } from './run-record.js';
import { isDisplaced, untrusted } from './verify.js';

export interface PublisherSettings extends LiveOptions {
  readonly path: string;
  readonly rpc: Rpc;
  readonly config: NanoConfig;
  readonly minInterval: number;
  readonly pollInterval: number;
  readonly confirmTimeout: number;
}

export class Publisher {
  /** The hashes of the blocks that the ledger had no place for. */
  readonly dropped = new Set<string>();

  constructor(
    private record: RunRecord,
    private readonly settings: PublisherSettings,
  ) {}

  async awaitInterval(): Promise<void> {
    const { minInterval, signal } = this.settings;
    // A clock that was set back must not stretch the wait, and a timer can come a little early.
    const due = Math.min(this.record.lastSendAt, Date.now()) + minInterval;
    while (Date.now() < due) await sleep(due - Date.now(), signal);
  }

  async findWork(block: StateBlock, subtype: PendingBlock['subtype']): Promise<string> {
    const {
      config,
      rpc,
      signal,
      work: find = (root, threshold) => rpc.work(root, threshold),
    } = this.settings;
    const threshold = (
      subtype === 'send' ? config.workSendBlockDifficulty : config.workReceiveBlockDifficulty
    ).toLowerCase();
    const work = await find(workRoot(block), threshold, { signal });
    if (workDifficulty(workRoot(block), work) < threshold)
      throw untrusted(`the work ${work} is too weak`);
    return work;
  }

  async keep(pending: PendingBlock): Promise<void> {
    if (this.record.pending) throw nanoError('ERR_NANO_REFUSED', 'A block is still open');
    await this.#write(pending, pending.subtype === 'send');
  }

  /** Finishes the recorded block, if there is one. After an error it is still recorded. */
  async settle(): Promise<void> {
    const { rpc, signal, pollInterval, confirmTimeout, onEvent } = this.settings;
    const { pending } = this.record;
    if (!pending) return;
    const hash = hashBlock(pending.block);
    const deadline = performance.now() + confirmTimeout;
    let outcome: 'confirmed' | 'dropped' | undefined;
    for (let look = 0; !outcome; look++) {
      if (look > 1) await sleep(pollInterval, signal);
      const info = await rpc.blockInfo(hash);
      if (info?.isConfirmed) outcome = 'confirmed';
      else if (!info && !(await this.#submit(this.record.pending!))) outcome = 'dropped';
      else if (look > 0 && performance.now() > deadline) {
        throw nanoError('ERR_NANO_UNCONFIRMED', `The block ${hash} is not confirmed yet`, { hash });
      }
    }
    await this.#write(undefined, pending.subtype === 'send');
    if (outcome === 'dropped') this.dropped.add(hash);
    onEvent?.({ type: outcome, hash });
    if (outcome === 'dropped')
      throw nanoError('ERR_NANO_RPC', `The ledger has no place for the block ${hash}`, { hash });
  }

  /** It gives false for a block that is safe to forget. */
  async #submit(pending: PendingBlock): Promise<boolean> {
    const { block, subtype } = pending;
    try {
      await this.settings.rpc.process(block, pending);
      return true;
    } catch (error) {
      const refusal = refusalOf(error);
      // Work is no part of the hash, so the block stays the same one.
      if (/work/i.test(refusal))
        await this.#write({ ...pending, work: await this.findWork(block, 'send') }, false);
      // The ledger credits a send once, however often its receive is made.
      else if (refusal && subtype !== 'send') return false;
      // The node checks a send's balance before it looks for a fork, so its words prove nothing.
      else if (refusal && (await isDisplaced(this.settings.rpc, block))) return false;
      throw error;
    }
  }

  async #write(pending: PendingBlock | undefined, isSend: boolean): Promise<void> {
    const record = { lastSendAt: isSend ? Date.now() : this.record.lastSendAt, pending };
    await writeRunRecord(this.settings.path, record);
    this.record = record;
  }
}

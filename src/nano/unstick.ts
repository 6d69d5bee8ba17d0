import { hashBlock } from './chain/block.js';
import { Accounts } from './ledger/accounts.js';
import { isLive } from './ledger/is-live.js';
import type { NanoNodeOptions } from './ledger/options.js';
import type { Rpc } from './ledger/rpc.js';
import { readRunRecord, writeRunRecord, type PendingBlock } from './ledger/run-record.js';
import { isDisplaced, provedState } from './ledger/verify.js';
import { lockWallet } from './wallet/files.js';
import type { NanoWallet } from './wallet/wallet.js';

/** Options for {@link unstickWallet}. */
export interface UnstickOptions extends NanoNodeOptions {
  /** Without it, the block is only explained. @defaultValue false */
  readonly live?: boolean;
}

/** Where a block stands that a run has left open. */
export type OpenBlockState =
  'confirmed' | 'displaced' | 'needless' | 'unconfirmed' | 'unsent' | 'unproved';

/** What {@link unstickWallet} found. */
export interface OpenBlock {
  /** The block's hash. */
  readonly hash: string;
  /** Where it stands. */
  readonly state: OpenBlockState;
  /** The same in words, with what to do. */
  readonly explanation: string;
  /** Whether forgetting it is safe. */
  readonly canClear: boolean;
  /** Whether it has now been forgotten. */
  readonly isCleared: boolean;
}

const EXPLANATIONS: Readonly<Record<OpenBlockState, string>> = {
  confirmed: 'It is confirmed, so nothing is left to do for it.',
  displaced:
    'A confirmed block stands in its place, as after a payment with another wallet. It can never count.',
  needless:
    'It is a receive that the node does not have. The next run makes it again if it is needed.',
  unconfirmed:
    'The node has it, and the network has not confirmed it yet. Wait, or try another node.',
  unsent:
    'It is a send that the node does not have, and it still fits the account. The next live run or sweep sends it.',
  unproved:
    'It is a send that does not fit the account as this node has it, and no confirmed block stands in its place. The node may be behind: wait, or try another.',
};

async function stateOf(rpc: Rpc, { block, subtype }: PendingBlock): Promise<OpenBlockState> {
  const info = await rpc.blockInfo(hashBlock(block));
  if (info) return info.isConfirmed ? 'confirmed' : 'unconfirmed';
  if (subtype !== 'send') return 'needless';
  if (await isDisplaced(rpc, block)) return 'displaced';
  return (await provedState(rpc, block.account)).frontier === block.previous
    ? 'unsent'
    : 'unproved';
}

/**
 * Explains the block that a run has left open, if there is one. With `live: true` it also forgets
 * that block, but only if no fork can come of that. It signs and sends nothing.
 */
export async function unstickWallet(
  wallet: NanoWallet,
  options: UnstickOptions = {},
): Promise<OpenBlock | undefined> {
  const action = 'unstickWallet';
  const { rpc } = new Accounts(action, wallet, options);
  const live = isLive(action, options);
  const unlock = live ? lockWallet(action, wallet.path) : undefined;
  try {
    const record = await readRunRecord(wallet.path);
    if (!record.pending) return undefined;
    const state = await stateOf(rpc, record.pending);
    const canClear = state === 'confirmed' || state === 'displaced' || state === 'needless';
    const isCleared = live && canClear;
    if (isCleared) await writeRunRecord(wallet.path, { ...record, pending: undefined });
    const hash = hashBlock(record.pending.block);
    return { hash, state, explanation: EXPLANATIONS[state], canClear, isCleared };
  } finally {
    unlock?.();
  }
}

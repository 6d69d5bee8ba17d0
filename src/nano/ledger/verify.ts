// What the node says of an account, proved by its blocks' hashes and by our own signatures.
import { decodeAddress } from '../chain/address.js';
import { hashBlock, NO_BLOCK, verifyBlock, type SignedBlock } from '../chain/block.js';
import { nanoError } from '../errors.js';
import type { Rpc } from './rpc.js';

export interface AccountState {
  /** NO_BLOCK for an account that is not opened. */
  readonly frontier: string;
  readonly balance: bigint;
  readonly representative?: string;
}

/** "epoch v" in hex. Such a block upgrades an account, and is signed by the network's founders. */
const EPOCH_LINK = '65706F63682076';
const MOST_EPOCHS = 4;
const LONGEST_WALK = 1000;

export const untrusted = (fault: string): Error =>
  nanoError('ERR_NANO_UNTRUSTED', `The node is wrong or lying: ${fault}`);

async function fetchBlock(rpc: Rpc, account: string, hash: string): Promise<SignedBlock> {
  const info = await rpc.blockInfo(hash);
  if (!info) throw untrusted(`it lacks the block ${hash} of ${account}`);
  const { block } = info;
  if (!block) {
    const message = `The block ${hash} of ${account} is no state block, so its balance cannot be proved; make one transfer from that account with another wallet`;
    throw nanoError('ERR_NANO_UNTRUSTED', message);
  }
  if (hashBlock(block) !== hash)
    throw untrusted(`the block that it gave for ${hash} has another hash`);
  if (decodeAddress(block.account) !== decodeAddress(account))
    throw untrusted(`${hash} is not a block of ${account}`);
  return block;
}

export async function provedState(rpc: Rpc, account: string): Promise<AccountState> {
  const info = await rpc.accountInfo(account);
  if (!info) return { frontier: NO_BLOCK, balance: 0n };
  const { frontier, balance } = info;
  for (let hash = frontier, epochs = 0; epochs <= MOST_EPOCHS; epochs++) {
    // An epoch block can be an account's first, and then has nothing.
    if (hash === NO_BLOCK && balance === 0n) return { frontier, balance };
    const block = await fetchBlock(rpc, account, hash);
    if (block.balance !== balance) {
      throw untrusted(
        `it gave ${account} a balance of ${balance} raw, and its block says ${block.balance}`,
      );
    }
    if (verifyBlock(block)) return { frontier, balance, representative: block.representative };
    if (!block.link.startsWith(EPOCH_LINK)) break;
    hash = block.previous;
  }
  throw untrusted(`the newest block of ${account} does not bear its signature`);
}

/** Whether the account's chain has another block in this one's place, so that it can never count. */
export async function isDisplaced(rpc: Rpc, block: SignedBlock): Promise<boolean> {
  let { frontier: hash } = await provedState(rpc, block.account);
  for (
    let steps = 0;
    steps < LONGEST_WALK && hash !== block.previous && hash !== NO_BLOCK;
    steps++
  ) {
    const { previous } = await fetchBlock(rpc, block.account, hash);
    if (previous === block.previous)
      return hash !== hashBlock(block) && Boolean((await rpc.blockInfo(hash))?.isConfirmed);
    hash = previous;
  }
  return false;
}

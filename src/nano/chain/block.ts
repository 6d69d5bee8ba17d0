import { decodeAddress } from './address.js';
import { checkRaw, rawOf } from './amount.js';
import { bigEndian, hashOf, isHex, readHex, upperHex } from './hex.js';
import { signatures } from './keys.js';

/** What a state block's hash covers. */
export interface StateBlock {
  /** The address whose chain it extends. */
  readonly account: string;
  /** The hash of the block before it, or 64 zeros for the first. */
  readonly previous: string;
  /** The address that votes for the account. */
  readonly representative: string;
  /** The account's balance after it, in raw. */
  readonly balance: bigint;
  /** For a send, the receiver's public key. For a receive, the send's hash. */
  readonly link: string;
}

/** A state block with its owner's signature. */
export interface SignedBlock extends StateBlock {
  /** 128 hex digits. */
  readonly signature: string;
}

export const NO_BLOCK = '0'.repeat(64);
const STATE_PREAMBLE = 6;

/** The hash of a state block. */
export function hashBlock({
  account,
  previous,
  representative,
  balance,
  link,
}: StateBlock): string {
  checkRaw('hashBlock', { balance });
  const fields = [
    { account: decodeAddress(account) },
    { previous },
    { representative: decodeAddress(representative) },
  ];
  const parts = [
    ...fields.map((field) => readHex('hashBlock', field)),
    bigEndian(balance, 16),
    readHex('hashBlock', { link }),
  ];
  return upperHex(hashOf(32, bigEndian(STATE_PREAMBLE, 32), ...parts));
}

/** Signs any block that it is given. A wallet's own signing is stricter. */
export function signBlock(block: StateBlock, privateKey: string): SignedBlock {
  const signature = signatures.sign(
    Buffer.from(hashBlock(block), 'hex'),
    readHex('signBlock', { privateKey }),
  );
  return { ...block, signature: upperHex(signature) };
}

/** Whether a block's account has signed it. */
export function verifyBlock(block: SignedBlock): boolean {
  if (!isHex(block.signature, 64)) return false;
  const [signature, hash, key] = [
    block.signature,
    hashBlock(block),
    decodeAddress(block.account),
  ].map((hex) => Buffer.from(hex, 'hex'));
  return signatures.verify(signature, hash, key);
}

/** A block as the RPC and the run's record have it, or undefined for anything else. */
export function blockFromJson(json: unknown): SignedBlock | undefined {
  const { type, account, previous, representative, balance, link, signature } = Object(
    json,
  ) as Record<string, string>;
  const raw = rawOf(balance);
  if (type !== 'state' || raw === undefined) return undefined;
  try {
    const hashes = { previous: previous.toUpperCase(), link: link.toUpperCase() };
    const block = { account, representative, balance: raw, ...hashes, signature };
    // Hashing checks every field.
    return hashBlock(block) ? block : undefined;
  } catch {
    return undefined;
  }
}

export const blockToJson = (block: SignedBlock): Record<string, string> => ({
  type: 'state',
  ...block,
  balance: String(block.balance),
});

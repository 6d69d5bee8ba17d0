// What a run must not forget in a crash. docs/nano.md specifies the file.
import { existsSync } from 'node:fs';
import { writeFileAtomic } from '../../core/files/atomic-file.js';
import { fileError } from '../../core/files/file-error.js';
import { blockFromJson, blockToJson, verifyBlock, type SignedBlock } from '../chain/block.js';
import { isHex } from '../chain/hex.js';
import { checkFormat, damaged, readJsonFile } from '../wallet/files.js';

const FORMAT = 'sundrykit-nano-run';
const ACTION = 'The Nano run';

/** A block that is signed, and not known to be confirmed. */
export interface PendingBlock {
  readonly block: SignedBlock;
  readonly subtype: 'send' | 'receive' | 'open';
  readonly work: string;
}

export interface RunRecord {
  /** The milliseconds since 1970 at the last send. */
  readonly lastSendAt: number;
  readonly pending?: PendingBlock;
}

const pathOf = (wallet: string): string => `${wallet}.run`;

export async function readRunRecord(wallet: string): Promise<RunRecord> {
  const path = pathOf(wallet);
  if (!existsSync(path)) return { lastSendAt: 0 };
  const file = await readJsonFile(ACTION, path);
  checkFormat(path, file, FORMAT);
  const { lastSendAt, pending } = file as unknown as RunRecord;
  if (!Number.isFinite(lastSendAt)) throw damaged(path, 'has no time of the last send');
  if (pending == null) return { lastSendAt };
  const block = blockFromJson(pending.block);
  if (
    !block ||
    !verifyBlock(block) ||
    !isHex(pending.work, 8) ||
    !/^(send|receive|open)$/.test(pending.subtype)
  ) {
    throw damaged(path, 'holds a block that is not whole');
  }
  return { lastSendAt, pending: { ...pending, block } };
}

export async function writeRunRecord(
  wallet: string,
  { lastSendAt, pending }: RunRecord,
): Promise<void> {
  const json = {
    format: FORMAT,
    version: 1,
    lastSendAt,
    pending: pending ? { ...pending, block: blockToJson(pending.block) } : null,
  };
  await writeFileAtomic(pathOf(wallet), `${JSON.stringify(json, null, 2)}\n`, {
    mode: 0o600,
  }).catch((error: unknown) => {
    throw fileError(ACTION, pathOf(wallet), error);
  });
}

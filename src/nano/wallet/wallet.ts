import { existsSync } from 'node:fs';
import { mkdir, realpath } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { invalidArgument } from '../../core/checks/check.js';
import { writeFileAtomic } from '../../core/files/atomic-file.js';
import { fileError } from '../../core/files/file-error.js';
import { toPath, type FilePath } from '../../core/files/file-path.js';
import { decodeAddress } from '../chain/address.js';
import { signBlock, type SignedBlock, type StateBlock } from '../chain/block.js';
import { isHex } from '../chain/hex.js';
import { accountOf, type NanoAccount } from '../chain/keys.js';
import { nanoError } from '../errors.js';
import { seal, unseal, unsealNanoise } from './cipher.js';
import { damaged, lockWallet, readJsonFile } from './files.js';
import { KeySafe } from './key-safe.js';

/** An open wallet. It keeps its keys to itself, and decrypts one only to sign. */
export interface NanoWallet {
  /** Its file. */
  readonly path: string;
  /** The main account, and then the decoys. */
  readonly addresses: readonly string[];
  /** Signs a block that follows a balance. A send to an address outside the wallet is `ERR_NANO_REFUSED`. */
  sign(block: StateBlock, balanceBefore: bigint): SignedBlock;
}

/** Options for {@link openWallet}. */
export interface WalletOptions {
  /** The wallet's password. A new one needs 8 characters. */
  readonly password: string;
}

/** Options for {@link createWallet}. */
export interface CreateWalletOptions extends WalletOptions {
  /** Replaces a wallet that is there, whose keys are then lost. @defaultValue false */
  readonly overwrite?: boolean;
}

function walletOf(path: string, accounts: readonly NanoAccount[]): NanoWallet {
  const keys = new KeySafe(accounts);
  return Object.freeze({
    path,
    addresses: Object.freeze(accounts.map(({ address }) => address)),
    sign(block: StateBlock, balanceBefore: bigint) {
      const owner = decodeAddress(block.account);
      if (!keys.has(owner))
        throw nanoError('ERR_NANO_REFUSED', `${block.account} is not in the wallet`);
      if (block.balance > balanceBefore || keys.has(block.link.toUpperCase()))
        return keys.use(owner, (key) => signBlock(block, key));
      throw nanoError('ERR_NANO_REFUSED', 'The wallet signs no send to an address outside it');
    },
  });
}

/** Addresses are made from the keys again, so that none can be slipped in whose key is not ours. */
function accountsOf(privateKeys: unknown): NanoAccount[] | undefined {
  if (!Array.isArray(privateKeys) || !privateKeys.every((key) => isHex(key, 32))) return undefined;
  const accounts = privateKeys.map(accountOf);
  const isDistinct = new Set(accounts.map(({ address }) => address)).size === accounts.length;
  return isDistinct && accounts.length >= 2 ? accounts : undefined;
}

function passwordOf(action: string, options: WalletOptions): string {
  if (typeof options?.password === 'string') return options.password;
  throw invalidArgument(action, 'expected { password } with a string', undefined);
}

export function refuseOverwrite(path: string): Error {
  return nanoError(
    'ERR_WALLET_EXISTS',
    `There is a wallet at ${path} already; replacing it must be asked for`,
    { path },
  );
}

/** Writes a wallet of the accounts' keys, for its owner alone. The first account is the main one. */
export async function createWallet(
  file: FilePath,
  accounts: readonly Pick<NanoAccount, 'privateKey'>[],
  options: CreateWalletOptions,
): Promise<NanoWallet> {
  const action = 'createWallet';
  const [given, password] = [resolve(toPath(action, file)), passwordOf(action, options)];
  const { overwrite = false } = options;
  const checked = accountsOf(accounts?.map?.((account) => account?.privateKey));
  if (!checked) throw invalidArgument(action, 'expected two or more different accounts', undefined);
  if ([...password].length < 8)
    throw nanoError('ERR_WEAK_PASSWORD', 'The password must have 8 characters or more');
  if (!overwrite && existsSync(given)) throw refuseOverwrite(given);

  const text = await seal({ privateKeys: checked.map(({ privateKey }) => privateKey) }, password);
  try {
    await mkdir(dirname(given), { recursive: true, mode: 0o700 });
    const unlock = lockWallet(action, await realpath(given).catch(() => given));
    await writeFileAtomic(given, text, { mode: 0o600, overwrite }).finally(unlock);
    return walletOf(await realpath(given), checked);
  } catch (error) {
    throw (error as NodeJS.ErrnoException).code === 'EEXIST'
      ? refuseOverwrite(given)
      : fileError(action, given, error);
  }
}

/** Opens a wallet, which by design takes seconds. */
export async function openWallet(file: FilePath, options: WalletOptions): Promise<NanoWallet> {
  const [path, password] = [toPath('openWallet', file), passwordOf('openWallet', options)];
  const content = await unseal(path, await readJsonFile('openWallet', path), password);
  const accounts = accountsOf((content as { privateKeys?: unknown } | null)?.privateKeys);
  if (!accounts) throw damaged(path, 'holds no list of keys');
  // The real path, so that two names of one wallet share its lock.
  return walletOf(await realpath(path), accounts);
}

/** The accounts in a nanoise wallet, for {@link createWallet}. The file stays as it is. */
export async function readNanoiseWallet(
  file: FilePath,
  options: WalletOptions,
): Promise<NanoAccount[]> {
  const action = 'readNanoiseWallet';
  const [path, password] = [toPath(action, file), passwordOf(action, options)];
  const listed = await unsealNanoise(path, await readJsonFile(action, path), password);
  const entries = (Array.isArray(listed) ? listed : []) as Partial<NanoAccount>[];
  const accounts = accountsOf(entries.map((entry) => entry?.privateKey));
  // Its encryption does not show a change, but a changed key no longer fits its address.
  const isWhole = accounts?.every(
    ({ address }, i) => address === entries[i].address?.replace?.(/^xrb_/, 'nano_'),
  );
  if (isWhole) return accounts!;
  throw damaged(path, 'has fewer than two accounts, or a key that does not fit its address');
}

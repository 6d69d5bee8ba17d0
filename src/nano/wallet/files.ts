// What the wallet's file and its run's record have in common.
import { readFile } from 'node:fs/promises';
import { unsupportedVersion } from '../../core/errors/common.js';
import { fileError } from '../../core/files/file-error.js';
import { takeLock } from '../../core/files/file-lock.js';
import { decodeText } from '../../text/encoding/decode.js';
import { nanoError } from '../errors.js';

export const damaged = (path: string, fault: string): Error =>
  nanoError('ERR_WALLET_DAMAGED', `${path} ${fault}`, { path });

export async function readJsonFile(action: string, path: string): Promise<Record<string, unknown>> {
  const bytes = await readFile(path).catch((error: unknown) => {
    throw fileError(action, path, error);
  });
  try {
    return Object(JSON.parse(decodeText(bytes).text)) as Record<string, unknown>;
  } catch {
    throw damaged(path, 'is not JSON');
  }
}

export function checkFormat(path: string, file: Record<string, unknown>, format: string): void {
  if (file.format !== format || !Number.isInteger(file.version))
    throw damaged(path, `is no ${format} file`);
  if (file.version !== 1) throw unsupportedVersion(path, file.version as number, 1);
}

export const lockWallet = (action: string, path: string): (() => void) =>
  takeLock(`${path}.lock`, { action, what: `the wallet ${path}` });

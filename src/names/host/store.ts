import { readdir, readFile, rm } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { unsupportedVersion } from '../../core/errors/common.js';
import { writeFileAtomic } from '../../core/files/atomic-file.js';
import { fileError } from '../../core/files/file-error.js';
import { takeLock } from '../../core/files/file-lock.js';
import { Mutex } from '../../promise/semaphore.js';
import { decodeText } from '../../text/encoding/decode.js';
import { readRecord, verifiedValue, type NameRecord } from '../record.js';
import { log, type Store } from '../transport.js';

const ACTION = 'NameNode';
const FORMAT = 'sundrykit-name-pin';
const VERSION = 1;

interface PinFile {
  readonly format: string;
  readonly version: number;
  readonly record: unknown;
}

const pinText = (record?: NameRecord): string =>
  `${JSON.stringify({ format: FORMAT, version: VERSION, record: record ?? null })}\n`;

/** The record in a pin's file. A damaged file is set aside, and the peers are asked again. */
async function readPin(path: string, publicKey: string): Promise<NameRecord | undefined> {
  const bytes = await readFile(path);
  let file: PinFile | undefined;
  try {
    file = JSON.parse(decodeText(bytes).text) as PinFile;
    if (file.format === FORMAT && file.version === VERSION) {
      if (file.record === null) return undefined;
      // It was within the limit when it was stored.
      const record = readRecord(file.record, publicKey, Infinity);
      verifiedValue(record);
      return record;
    }
  } catch {
    // It is set aside below.
  }
  if (file?.format === FORMAT && file.version > VERSION) {
    throw unsupportedVersion(path, file.version, VERSION);
  }
  log('error', 'Set a damaged pin aside', { path });
  await writeFileAtomic(`${path}.damaged`, bytes);
  await writeFileAtomic(path, pinText());
  return undefined;
}

async function readPins(folder: string): Promise<Store['pins']> {
  const pins = new Map<string, NameRecord | undefined>();
  for (const file of await readdir(folder)) {
    const key = /^([\da-f]{64})\.json$/.exec(file)?.[1];
    if (key) pins.set(key, await readPin(join(folder, file), key));
    // The draft of a write that was cut off.
    else if (/^\.[\da-f]{50}\.[\da-f]+\.tmp$/.test(file)) await rm(join(folder, file));
  }
  return pins;
}

/** A file for each pin, in a folder that one node uses at a time. */
export async function openStore(given: string): Promise<Store> {
  const folder = resolve(given);
  const turns = new Mutex();
  const inTurn = <T>(work: () => Promise<T>): Promise<T> =>
    turns.run(work).catch((error: unknown) => {
      throw fileError(ACTION, folder, error);
    });
  const pathOf = (publicKey: string): string => join(folder, `${publicKey}.json`);

  const unlock = await inTurn(async () =>
    takeLock(join(folder, 'lock'), { action: ACTION, what: folder }),
  );
  const close = (): Promise<void> => inTurn(async () => unlock());
  const pins = await inTurn(() => readPins(folder)).catch(async (error: unknown) => {
    await close();
    throw error;
  });
  return {
    pins,
    save: (holder) =>
      inTurn(() => writeFileAtomic(pathOf(holder.publicKey), pinText(holder.record))),
    remove: (publicKey) => inTurn(() => rm(pathOf(publicKey), { force: true })),
    close,
  };
}

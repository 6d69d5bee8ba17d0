import { stat, type Stats } from 'node:fs';
import { open } from 'node:fs/promises';
import { SundryError } from '../../../core/errors/sundry-error.js';
import { typeOf, type Entity } from './write-file.js';

/** A file up to this size is read in one piece. It is also the piece in which a larger one is. */
export const SMALL_FILE = 262_144;

/** The system's ways of saying that a path leads nowhere. */
export const isAbsence = (error: unknown): boolean =>
  /^(ENOENT|ENOTDIR|ENAMETOOLONG|ELOOP|EILSEQ)$/.test((error as NodeJS.ErrnoException).code!);

/** What a path leads to, if anything. The callback form of `stat` takes half the time of the other. */
export function statOf(path: string): Promise<Stats | undefined> {
  return new Promise((resolve, reject) =>
    stat(path, (error, stats) => (error && !isAbsence(error) ? reject(error) : resolve(stats))),
  );
}

export const isSameFile = (a: Stats, b: Stats): boolean =>
  a.ino === b.ino &&
  a.dev === b.dev &&
  a.size === b.size &&
  a.ctimeMs === b.ctimeMs &&
  a.mtimeMs === b.mtimeMs;

const changed = (path: string): Error =>
  new SundryError('ERR_FILE_ACCESS', `${path} changed while it was sent`, { status: 'ABORTED' });

async function* readPieces(
  path: string,
  stats: Stats,
  start: number,
  end: number,
): AsyncGenerator<Uint8Array> {
  const file = await open(path);
  try {
    // The head that has gone out describes the file as it was.
    if ((await file.stat()).ino !== stats.ino) throw changed(path);
    while (start < end) {
      const piece = Buffer.allocUnsafe(Math.min(end - start, SMALL_FILE));
      const { bytesRead } = await file.read(piece, 0, piece.length, start);
      if (!bytesRead) throw changed(path);
      start += bytesRead;
      yield piece.subarray(0, bytesRead);
    }
  } finally {
    await file.close();
  }
}

/** A regular file, of the type that `name` says. It fails now if the file cannot be read. */
export async function diskFile(path: string, stats: Stats, name: string): Promise<Entity> {
  const file = await open(path);
  const reading = stats.size <= SMALL_FILE ? file.readFile() : Promise.resolve(undefined);
  const bytes = await reading.finally(() => file.close());
  const size = bytes ? bytes.length : stats.size;
  return {
    type: typeOf(name),
    size,
    etag: `"${size.toString(36)}-${Math.round(stats.mtimeMs * 1000).toString(36)}"`,
    modified: stats.mtime.toUTCString(),
    read: (start, end) =>
      bytes ? bytes.subarray(start, end) : readPieces(path, stats, start, end),
  };
}

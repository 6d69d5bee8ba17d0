// Reads and replaces a journal's file piece by piece, since it may be larger than any buffer.
import { Buffer } from 'node:buffer';
import * as fs from 'node:fs';
import { dirname } from 'node:path';
import process from 'node:process';

const CHUNK_SIZE = 1 << 20;
export const NEWLINE = 10;
const CARRIAGE_RETURN = 13;

export interface Line {
  readonly bytes: Buffer;
  readonly start: number;
  readonly isEnded: boolean;
}

function* rawChunks(path: string): Generator<Buffer> {
  const file = fs.openSync(path, 'r');
  try {
    for (;;) {
      const chunk = Buffer.allocUnsafe(CHUNK_SIZE);
      const length = fs.readSync(file, chunk);
      if (length === 0) return;
      yield chunk.subarray(0, length);
    }
  } finally {
    fs.closeSync(file);
  }
}

/** Undoes a copy's change to UTF-16 or to other line ends, which is simple for ASCII without controls. */
export function* chunksAsWritten(path: string, onChange?: () => void): Generator<Buffer> {
  let isUtf16: boolean | undefined;
  let previous: number | undefined;
  for (const chunk of rawChunks(path)) {
    isUtf16 ??= chunk.subarray(0, 4).includes(0) && chunk.subarray(0, 4).some(Boolean);
    if (!isUtf16 && previous !== CARRIAGE_RETURN && !chunk.includes(CARRIAGE_RETURN)) {
      yield chunk;
      continue;
    }
    onChange?.();
    let length = 0;
    for (const byte of chunk) {
      if (isUtf16 && (byte === 0 || byte >= 0xfe)) continue;
      const endsPair = byte === NEWLINE && previous === CARRIAGE_RETURN;
      if (!endsPair) chunk[length++] = byte === CARRIAGE_RETURN ? NEWLINE : byte;
      previous = byte;
    }
    yield chunk.subarray(0, length);
  }
}

export function* linesOf(chunks: Iterable<Buffer>): Generator<Line> {
  let parts: Buffer[] = [];
  let start = 0;
  for (const chunk of chunks) {
    let from = 0;
    for (let end; (end = chunk.indexOf(NEWLINE, from)) >= 0; from = end + 1) {
      const last = chunk.subarray(from, end);
      const bytes = parts.length ? Buffer.concat([...parts, last]) : last;
      parts = [];
      yield { bytes, start, isEnded: true };
      start += bytes.length + 1;
    }
    if (from < chunk.length) parts.push(chunk.subarray(from));
  }
  if (parts.length) yield { bytes: Buffer.concat(parts), start, isEnded: false };
}

function flushFolder(path: string): void {
  let folder;
  try {
    folder = fs.openSync(path, 'r');
    fs.fsyncSync(folder);
  } catch {
    // Windows cannot open a folder.
  } finally {
    if (folder !== undefined) fs.closeSync(folder);
  }
}

/** Replaces a file, so that a crash leaves either the old content or the new. */
export function replaceFile(path: string, chunks: Iterable<Uint8Array>): void {
  const target = fs.realpathSync(path);
  const { mode, uid, gid } = fs.statSync(target);
  // Always the same name, so that the drafts of killed processes do not pile up.
  const draft = `${target}.new`;
  try {
    const file = fs.openSync(draft, 'w', 0o600);
    try {
      fs.fchmodSync(file, mode & 0o7777);
      // A command run as root must leave the file to the program that owns it.
      if (process.getuid?.() === 0) fs.fchownSync(file, uid, gid);
      for (const chunk of chunks) fs.writeFileSync(file, chunk);
      fs.fsyncSync(file);
    } finally {
      fs.closeSync(file);
    }
    fs.renameSync(draft, target);
  } finally {
    fs.rmSync(draft, { force: true });
  }
  flushFolder(dirname(target));
}

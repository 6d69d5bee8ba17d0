// For server entries only: this file imports Node's modules.
import * as fs from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { secureHex } from '../values/bytes.js';

export interface AtomicWriteOptions {
  /** The permissions. By default those of the file that is replaced. */
  readonly mode?: number;
  /** With false, an existing file stays and the write fails with `EEXIST`. */
  readonly overwrite?: boolean;
  /** Stops the write, unless the new file is already in place. */
  readonly signal?: AbortSignal;
}

/** A function of `node:fs`, named without `Sync`, and its arguments. */
type Call = readonly [name: keyof typeof fs, ...args: unknown[]];
type Steps<Result> = Generator<Call, Result, unknown>;

const MAX_LINKS = 40;

/** The result of a call that is allowed to fail. */
function* attempt<Result>(...call: Call): Steps<Result | undefined> {
  try {
    return (yield call) as Result;
  } catch {
    return undefined;
  }
}

/** The file that a path stands for, so that a symbolic link is written through, not replaced. */
function* followLinks(path: string): Steps<string> {
  for (let hops = 0; hops < MAX_LINKS; hops++) {
    const link = yield* attempt<string>('readlink', path);
    if (link === undefined) return path;
    path = resolve((yield ['realpath', dirname(path)]) as string, link);
  }
  return (yield ['realpath', path]) as string;
}

/** The calls of a write, which the sync and async forms carry out in their own ways. */
function* write(path: string, data: string | Uint8Array, options: AtomicWriteOptions): Steps<void> {
  const { overwrite = true, signal } = options;
  signal?.throwIfAborted();
  const target = yield* followLinks(path);
  const old = yield* attempt<fs.Stats>('stat', target);
  if (old && overwrite) {
    // A rename would replace a device or a pipe, and pass over a file's read-only mark.
    if (!old.isFile()) return void (yield ['writeFile', target, data]);
    yield ['access', target, fs.constants.W_OK];
  }

  const mode = options.mode ?? (old && old.mode & 0o7777);
  const draft = join(dirname(target), `.${basename(target).slice(0, 50)}.${secureHex(6)}.tmp`);
  const file = yield ['open', draft, 'wx', mode];
  try {
    try {
      if (old) yield* attempt('fchown', file, old.uid, old.gid);
      if (mode !== undefined) yield* attempt('fchmod', file, mode);
      yield ['writeFile', file, data];
      yield ['fsync', file];
    } finally {
      yield ['close', file];
    }
    signal?.throwIfAborted();
    yield [overwrite ? 'rename' : 'link', draft, target];
  } finally {
    yield* attempt('unlink', draft);
  }

  // This makes the new name survive a power cut. Windows cannot open a folder.
  const folder = yield* attempt<number>('open', dirname(target), 'r');
  if (folder === undefined) return;
  yield* attempt('fsync', folder);
  yield ['close', folder];
}

const fsFunction = (name: string): ((...args: unknown[]) => unknown) =>
  (fs as unknown as Record<string, (...args: unknown[]) => unknown>)[name];

/**
 * Writes a file so that a failure or a crash leaves either the old content or the new.
 * It rejects with the file system's own errors.
 */
export async function writeFileAtomic(
  path: string,
  data: string | Uint8Array,
  options: AtomicWriteOptions = {},
): Promise<void> {
  const steps = write(path, data, options);
  for (let step = steps.next(); !step.done;) {
    const [name, ...args] = step.value;
    const call = promisify(fsFunction(name)) as (...args: unknown[]) => Promise<unknown>;
    step = await call(...args).then(
      (result) => steps.next(result),
      (error) => steps.throw(error),
    );
  }
}

/** The blocking form of {@link writeFileAtomic}. */
export function writeFileAtomicSync(
  path: string,
  data: string | Uint8Array,
  options: AtomicWriteOptions = {},
): void {
  const steps = write(path, data, options);
  for (let step = steps.next(); !step.done;) {
    const [name, ...args] = step.value;
    let result;
    try {
      result = fsFunction(`${name}Sync`)(...args);
    } catch (error) {
      step = steps.throw(error);
      continue;
    }
    step = steps.next(result);
  }
}

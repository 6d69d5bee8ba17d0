// An empty file for each process of a manager. Its name is the whole record, so none is ever half written.
import { createHash } from 'node:crypto';
import { lstatSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { invalidArgument } from '../core/checks/check.js';
import { messageOf } from '../core/errors/causes.js';
import { SundryError } from '../core/errors/sundry-error.js';
import { mayBeRunning, processStamp } from '../core/host/process-identity.js';
import type { Log } from './logging.js';
import { killIfSame } from './own-process.js';
import type { ProcessTracker } from './reaper.js';

const RECORD = /^v1_([1-9]\d*)_([\da-f-]+)_([1-9]\d*)_([\da-f-]+)$/;

export function defaultFolder(file: string): string {
  const hash = createHash('sha256').update(`${process.getuid?.()} ${file}`).digest('hex');
  return join(tmpdir(), `sundrykit-cluster-${hash.slice(0, 16)}`);
}

/** A record proves nothing if somebody else could have written it. */
function openFolder(folder: string): string[] {
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    const { uid, mode } = lstatSync(folder);
    if (uid === process.getuid?.() && !(mode & 0o022)) return readdirSync(folder);
  } catch (cause) {
    const message = `ProcessGuard: stateFolder cannot be used: ${messageOf(cause)}`;
    throw new SundryError('ERR_INVALID_ARGUMENT', message, { status: 'INVALID_ARGUMENT', cause });
  }
  const rule = 'stateFolder must be a folder, not a link, that only this user can write to';
  throw invalidArgument('ProcessGuard', rule, folder);
}

/** Kills the members that a dead manager has left behind, and gives their pids. */
export function killStaleMembers(folder: string): number[] {
  return openFolder(folder).flatMap((name) => {
    const [, managerPid, managerStamp, pid, stamp] = RECORD.exec(name) ?? [];
    if (!pid || mayBeRunning(Number(managerPid), managerStamp)) return [];
    const wasKilled = killIfSame(Number(pid), stamp);
    rmSync(join(folder, name), { force: true });
    return wasKilled ? [Number(pid)] : [];
  });
}

export function recordProcesses(folder: string, log: Log): ProcessTracker {
  const prefix = `v1_${process.pid}_${processStamp(process.pid)}`;
  const change =
    (act: (file: string) => void) =>
    (pid: number, stamp: string): void => {
      try {
        act(join(folder, `${prefix}_${pid}_${stamp}`));
      } catch (err) {
        log('warn', 'the record of a member could not be kept', { err });
      }
    };
  return {
    add: change((file) => writeFileSync(file, '')),
    remove: change((file) => rmSync(file, { force: true })),
  };
}

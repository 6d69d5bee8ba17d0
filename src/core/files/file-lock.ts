// For server entries only: this file imports Node's modules.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { clearInterval, setInterval } from 'node:timers';
import { SundryError } from '../errors/sundry-error.js';
import { secureHex } from '../values/bytes.js';
import { tryKernelLock } from './kernel-lock.js';
import { LEASE, ownClaimName, ownerState, ownHost, readClaimName } from './lock-claim.js';
import type { Claim, OwnerState } from './lock-claim.js';

/** Puts this process's claim in the folder, and keeps it fresh until it is withdrawn. */
function putClaim(folder: string): { name: string; madeAt: number; withdraw(): void } {
  const random = secureHex(4);
  // It gets its name only once it is locked, or a contender would take it for a dead one's.
  const draft = join(folder, `.${random}`);
  const fd = fs.openSync(draft, 'wx');
  const name = ownClaimName(random, tryKernelLock(fd, 'exclusive') === true);
  const renewal = setInterval(() => renew(fd), LEASE / 10).unref();
  let isWithdrawn = false;

  function withdraw(): void {
    if (isWithdrawn) return;
    isWithdrawn = true;
    clearInterval(renewal);
    fs.closeSync(fd);
    for (const path of [join(folder, name), draft]) fs.rmSync(path, { force: true });
  }

  try {
    fs.renameSync(draft, join(folder, name));
    return { name, madeAt: fs.fstatSync(fd).mtimeMs, withdraw };
  } catch (error) {
    withdraw();
    throw error;
  }
}

/** A write, unlike `utimes`, is dated by the file system's clock. */
function renew(fd: number): void {
  try {
    fs.writeSync(fd, '.', 0);
    fs.fdatasyncSync(fd);
  } catch {
    // The lease allows for nine misses.
  }
}

function stateOf(claim: Claim, place: { path: string; now: number }): OwnerState {
  try {
    return ownerState(claim, place);
  } catch (error) {
    // Its owner has withdrawn it meanwhile.
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return 'ended';
    throw error;
  }
}

function describeOwner({ pid, host }: Claim, state: OwnerState, path: string): string {
  const owner = `process ${pid}${host === ownHost() ? '' : ` on ${host}`}`;
  if (state === 'running') return owner;
  const remedy = state === 'leased' ? `try again in ${LEASE / 1000} s` : `delete ${path}`;
  return `${owner}; if that has ended, ${remedy}`;
}

/**
 * Makes this caller the only user of something on disk, and gives the function that ends that.
 * Each contender puts a claim in `folder` and then looks for others, so two can never both win.
 * The claim of a process that has died is removed.
 */
export function takeLock(
  folder: string,
  { action, what }: { action: string; what: string },
): () => void {
  fs.mkdirSync(folder, { recursive: true });
  const own = putClaim(folder);
  try {
    for (const name of fs.readdirSync(folder)) {
      const claim = readClaimName(name);
      if (name === own.name || !claim) continue;
      const path = join(folder, name);
      const state = stateOf(claim, { path, now: own.madeAt });
      if (state !== 'ended') {
        const message = `${action}: ${what} is in use by ${describeOwner(claim, state, path)}`;
        const options = { status: 'FAILED_PRECONDITION', details: { pid: claim.pid } } as const;
        throw new SundryError('ERR_LOCKED', message, options);
      }
      fs.rmSync(path, { force: true });
    }
  } catch (error) {
    own.withdraw();
    throw error;
  }
  return own.withdraw;
}

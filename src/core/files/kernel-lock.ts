// For server entries only: this file imports Node's modules.
import { spawnSync } from 'node:child_process';
import { isPermitted } from '../host/runtime.js';

/**
 * Asks Linux for a lock on an open file, without waiting. Node has no call for that, so the `flock`
 * program does it. The lock stays with our descriptor, until that is closed or this process dies.
 * Gives undefined where the program is missing, or the file system has no locks.
 */
export function tryKernelLock(fd: number, kind: 'exclusive' | 'shared'): boolean | undefined {
  if (process.platform !== 'linux' || !isPermitted({ name: 'run' })) return undefined;
  try {
    const { status, stderr } = spawnSync('flock', ['-n', kind === 'shared' ? '-s' : '-x', '0'], {
      stdio: [fd, 'ignore', 'pipe'],
    });
    if (status === 0) return true;
    // BusyBox gives 1 for any failure, but says nothing only when the lock is taken.
    return status === 1 && stderr.length === 0 ? false : undefined;
  } catch {
    return undefined;
  }
}

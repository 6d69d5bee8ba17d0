// For server entries only: this file imports Node's modules.
import { createHash } from 'node:crypto';
import { readFileSync, readlinkSync, statSync } from 'node:fs';
import { hostname } from 'node:os';

const bootId = (): string => readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').slice(0, 8);

/**
 * What tells a process from a later one with the same pid: the boot and the moment of its start.
 * Undefined where the process has ended, or the system has no /proc to ask.
 */
export function processStamp(pid: number): string | undefined {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
    // The fields after the name, which may itself hold spaces and brackets.
    const [state, ...fields] = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    return state === 'Z' ? undefined : `${bootId()}-${fields[18]}`;
  } catch {
    return undefined;
  }
}

/** Whether a process may still run. Without a stamp, any process with its pid counts. */
export function mayBeRunning(pid: number, stamp: string | undefined): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    // Another user's process may be hidden in /proc too.
    if ((error as NodeJS.ErrnoException).code !== 'EPERM') return false;
    return !stamp || (processStamp(pid) ?? stamp) === stamp;
  }
  return !stamp || processStamp(pid) === stamp;
}

/** Where a process runs, in parts of 8 hex digits. */
export interface ProcessPlace {
  /** The boot of the kernel, or where the system does not tell that, the host's name. */
  readonly kernel: string;
  readonly isBootKnown: boolean;
  /** The namespace in which its pid has a meaning. Undefined where that cannot be told. */
  readonly pids: string | undefined;
}

export function processPlace(): ProcessPlace {
  try {
    const kernel = bootId();
    // A container that shows another namespace's /proc gives wrong stamps.
    const isOwnProc = readlinkSync('/proc/self') === String(process.pid);
    const pids = statSync('/proc/self/ns/pid').ino.toString(16).padStart(8, '0').slice(-8);
    return { kernel, isBootKnown: true, pids: isOwnProc ? pids : undefined };
  } catch {
    const kernel = createHash('sha256').update(hostname()).digest('hex').slice(0, 8);
    return { kernel, isBootKnown: false, pids: process.platform === 'linux' ? undefined : kernel };
  }
}

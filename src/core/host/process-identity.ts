// For server entries only: this file imports Node's modules.
import { readFileSync } from 'node:fs';

/**
 * What tells a process from a later one with the same pid: the boot and the moment of its start.
 * Undefined where the process has ended, or the system has no /proc to ask.
 */
export function processStamp(pid: number): string | undefined {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
    // The fields after the name, which may itself hold spaces and brackets.
    const [state, ...fields] = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    const boot = readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').slice(0, 8);
    return state === 'Z' ? undefined : `${boot}-${fields[18]}`;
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

import { processStamp } from '../core/host/process-identity.js';

/** Whether a pid still belongs to the process that had this stamp. Without a stamp, nothing is proved. */
export function isSameProcess(pid: number, stamp: string | undefined): boolean {
  return !!stamp && Number.isSafeInteger(pid) && pid > 0 && processStamp(pid) === stamp;
}

/** Kills a process if it is provably the one that had this stamp, and says whether it did. */
export function killIfSame(pid: number, stamp: string | undefined): boolean {
  try {
    return isSameProcess(pid, stamp) && process.kill(pid, 'SIGKILL');
  } catch {
    return false;
  }
}

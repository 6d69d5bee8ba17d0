// A program of its own. Members exit when their manager dies, but one that is frozen cannot.
// The manager writes "pid stamp" for each of its processes and "pid" once that has ended. When the
// input ends the manager is gone, and what still runs after the grace period is killed.
import { createInterface } from 'node:readline';
import { isSameProcess, killIfSame } from './own-process.js';

const POLL_INTERVAL = 50;
const stamps = new Map<number, string>();

function reap(deadline: number): void {
  for (const [pid, stamp] of stamps) {
    if (performance.now() >= deadline) killIfSame(pid, stamp);
    else if (isSameProcess(pid, stamp)) continue;
    stamps.delete(pid);
  }
  if (stamps.size) setTimeout(reap, POLL_INTERVAL, deadline);
}

createInterface({ input: process.stdin })
  .on('line', (line) => {
    const [pid, stamp] = line.split(' ');
    if (stamp) stamps.set(Number(pid), stamp);
    else stamps.delete(Number(pid));
  })
  .on('close', () => reap(performance.now() + Number(process.argv[2])));

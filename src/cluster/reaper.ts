import { spawn } from 'node:child_process';
import type { Socket } from 'node:net';
import { noop } from '../promise/thenable.js';
import type { Log } from './logging.js';
import { ownProgram } from './own-program.js';

/** Keeps track of the manager's processes, for the case that the manager dies. */
export interface ProcessTracker {
  add(pid: number, stamp: string): void;
  remove(pid: number, stamp: string): void;
}

function startReaper(grace: number, log: Log): Socket | undefined {
  const warn = (): void => log('warn', 'no reaper runs: a frozen member can outlive its manager');
  const program = ownProgram('reaper-main.js');
  if (!program) return void warn();
  // Detached, so that Ctrl-C in a terminal does not end it along with the manager.
  const reaper = spawn(process.execPath, [program, String(grace)], {
    detached: true,
    env: { ...process.env, NODE_OPTIONS: undefined },
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  reaper.on('error', warn).unref();
  return reaper.stdin?.on('error', noop) as Socket | undefined;
}

/** Runs reaper-main.js for as long as the manager has processes. */
export function createReaper(grace: number, log: Log): ProcessTracker {
  let input: Socket | undefined;
  let count = 0;
  return {
    add(pid, stamp) {
      if (count++ === 0) input = startReaper(grace, log);
      input?.write(`${pid} ${stamp}\n`);
    },
    remove(pid) {
      input?.write(`${pid}\n`);
      if (--count === 0) input?.end();
    },
  };
}

import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import type { Socket } from 'node:net';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { noop } from '../promise/thenable.js';
import type { Log } from './logging.js';

/** Keeps track of the manager's processes, for the case that the manager dies. */
export interface ProcessTracker {
  add(pid: number, stamp: string): void;
  remove(pid: number, stamp: string): void;
}

/** Where the program is. An application that was bundled into one file has left it behind. */
function findProgram(): string | undefined {
  try {
    // Not `new URL`, which webpack takes for an asset, and copies without its imports.
    const file = join(fileURLToPath(import.meta.url), '../reaper-main.js');
    return existsSync(file) ? file : undefined;
  } catch {
    return undefined;
  }
}

function startReaper(grace: number, log: Log): Socket | undefined {
  const warn = (): void => log('warn', 'no reaper runs: a frozen member can outlive its manager');
  const program = findProgram();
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

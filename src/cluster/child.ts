import { fork, type ChildProcess } from 'node:child_process';
import { inspect } from 'node:util';
import { Worker } from 'node:worker_threads';
import type { Environment } from '../core/host/runtime.js';
import { noop } from '../promise/thenable.js';
import type { Settings } from './settings.js';

export interface Ending {
  readonly code: number | null;
  readonly signal: NodeJS.Signals | null;
  readonly cause?: unknown;
}

/** A process or a thread, behind one face. */
export interface Child {
  readonly worker: ChildProcess | Worker;
  /** Undefined for a thread. */
  readonly pid: number | undefined;
  /** Resolves once, after the last message. */
  readonly ended: Promise<Ending>;
  post(message: unknown[]): void;
  kill(): void;
}

function startProcess({ file, args, execArgv }: Settings, env: Environment): Child {
  const worker = fork(file, args, { execArgv, env, serialization: 'advanced' });
  return {
    worker,
    pid: worker.pid,
    ended: new Promise((resolve) => {
      worker.on('close', (code, signal) => resolve({ code, signal }));
      worker.on('error', (cause) => worker.pid ?? resolve({ code: null, signal: null, cause }));
    }),
    // A write fails only when the process is dying, which `ended` reports.
    post: (message) => worker.send(message, noop),
    kill: () => worker.kill('SIGKILL'),
  };
}

function startThread({ file, args, execArgv }: Settings, env: Environment): Child {
  const defined = Object.entries(env).filter(([, value]) => value !== undefined);
  const worker = new Worker(file, { argv: args, execArgv, env: Object.fromEntries(defined) });
  let cause: unknown;
  worker.on('error', (error) => {
    cause = error;
    // A process prints its uncaught exception; a thread leaves that to its parent.
    process.stderr.write(`${inspect(error)}\n`);
  });
  return {
    worker,
    pid: undefined,
    ended: new Promise((resolve) => {
      worker.on('exit', (code) => resolve({ code, signal: null, cause }));
    }),
    post: (message) => worker.postMessage(message),
    kill: () => void worker.terminate(),
  };
}

export function startChild(settings: Settings, env: Environment): Child {
  const start = settings.mode === 'worker' ? startThread : startProcess;
  return start(settings, { ...process.env, ...settings.env, ...env });
}

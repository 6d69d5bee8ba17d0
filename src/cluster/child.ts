import { fork, type ChildProcess } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import { inspect } from 'node:util';
import { Worker } from 'node:worker_threads';
import type { Environment } from '../core/host/runtime.js';
import { noop } from '../promise/thenable.js';
import type { Settings } from './settings.js';
import { processPost, threadPost, type Post } from './values/wire.js';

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
  readonly post: Post;
  kill(): void;
}

const MEBIBYTE = 1024 * 1024;

/** The first item of the message in which a process reports its uncaught exception. */
const CRASH = -7307;

/** Loaded first by a process that has crashed at its start before, since only it can tell why. */
const REPORT_CRASH = `data:text/javascript,${encodeURIComponent(`
  process.execArgv.splice(0, 2);
  process.on('uncaughtExceptionMonitor', (error) => {
    const { message = String(error), stack, code } = Object(error);
    if (process.connected) process.send?.([${CRASH}, { message, stack, code }], () => {});
  });`)}`;

function startProcess(settings: Settings, env: Environment, reportsCrash: boolean): Child {
  const { program, args, maxMemory } = settings;
  const execArgv = [
    ...(reportsCrash ? ['--import', REPORT_CRASH] : []),
    ...(maxMemory < Infinity ? [`--max-old-space-size=${Math.ceil(maxMemory / MEBIBYTE)}`] : []),
    ...settings.execArgv,
  ];
  const worker = fork(program, args, { execArgv, env, serialization: 'advanced' });
  let cause: Error | undefined;
  worker.on('message', (message) => {
    if (Array.isArray(message) && message[0] === CRASH) cause = Object.assign(Error(), message[1]);
  });
  return {
    worker,
    pid: worker.pid,
    ended: new Promise((resolve) => {
      worker.on('close', (code, signal) => resolve({ code, signal, cause }));
      worker.on('error', (cause) => worker.pid ?? resolve({ code: null, signal: null, cause }));
    }),
    // A write fails only when the process is dying, which `ended` reports.
    post: processPost((message) => worker.send(message, noop)),
    kill: () => worker.kill('SIGKILL'),
  };
}

/** A script that registers the loaders in its thread, and then runs the program. */
function loaderScript({ program, threadLoaders }: Settings): string {
  return `(async () => {
    for (const loader of ${JSON.stringify(threadLoaders)}) (await import(loader)).register();
    process.argv[1] = ${JSON.stringify(program)};
    await import(${JSON.stringify(pathToFileURL(program))});
  })()`;
}

function startThread(settings: Settings, env: Environment): Child {
  const { program, args, execArgv, maxMemory } = settings;
  const defined = Object.entries(env).filter(([, value]) => value !== undefined);
  const hasLoaders = settings.threadLoaders.length > 0;
  const worker = new Worker(hasLoaders ? loaderScript(settings) : program, {
    eval: hasLoaders,
    argv: args,
    execArgv,
    env: Object.fromEntries(defined),
    resourceLimits: maxMemory < Infinity ? { maxOldGenerationSizeMb: maxMemory / MEBIBYTE } : {},
  });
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
    post: threadPost(worker),
    kill: () => void worker.terminate(),
  };
}

export function startChild(settings: Settings, env: Environment, reportsCrash: boolean): Child {
  const start = settings.mode === 'worker' ? startThread : startProcess;
  return start(settings, { ...process.env, ...settings.env, ...env }, reportsCrash);
}

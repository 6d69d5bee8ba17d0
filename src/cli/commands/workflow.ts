import { createRequire } from 'node:module';
import { parse, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { inspect } from 'node:util';
import { messageOf } from '../../core/errors/causes.js';
import { SundryError } from '../../core/errors/sundry-error.js';
import { createWorkflowEngine } from '../../workflow/local/create-engine.js';
import { ANY_NAME } from '../../workflow/names.js';
import { startDecider } from '../../workflow/swf/decider.js';
import { startWorker } from '../../workflow/swf/worker.js';
import type { Untyped } from '../../workflow/types.js';
import { decodeValue, encodeValue } from '../../workflow/values.js';
import { readArguments, usageError, wholeNumberFlag } from '../command.js';

export const usage = `Usage: sundrykit workflow run|decider|worker --file FILE [OPTIONS]

  run      Runs a workflow in this process, and prints its result
  decider  Decides workflows on AWS SWF
  worker   Runs activities for AWS SWF

  --file FILE          A CommonJS or ES module: the workflow or workflows, or a worker's activities
  --limit N            The most activities or tasks at once (run: no limit; otherwise 10)
  --name NAME          run: which workflow; decider: the name to register (the file's)

run:
  --activities FILE    The module of activities
  --input VALUE        JSON, or else text
  --journal FOLDER     Keeps the execution, so that the same command resumes it
  --id ID              Names the execution (the workflow's name)
  --signal NAME[=VALUE]  Sends a signal after the start; may be repeated
  --skip-time          Skips timers

decider and worker:
  --domain NAME        The SWF domain
  --task-list NAME     The task list
  --identity NAME      The name in histories (decider-HOST-PID or activity-HOST-PID)
  --region NAME        In place of AWS_REGION
  --endpoint URL       In place of the region's endpoint
  --no-register        Registers no types

SIGINT or SIGTERM drains a decider or worker. A second one stops it at once.`;

const COMMON_FLAGS = { file: { type: 'string' }, limit: { type: 'string' } } as const;

const RUN_FLAGS = {
  ...COMMON_FLAGS,
  name: { type: 'string' },
  activities: { type: 'string' },
  input: { type: 'string' },
  journal: { type: 'string' },
  id: { type: 'string' },
  signal: { type: 'string', multiple: true },
  'skip-time': { type: 'boolean' },
} as const;

const SWF_FLAGS = {
  ...COMMON_FLAGS,
  name: { type: 'string' },
  domain: { type: 'string' },
  'task-list': { type: 'string' },
  // swfp's spelling.
  taskList: { type: 'string' },
  identity: { type: 'string' },
  region: { type: 'string' },
  endpoint: { type: 'string' },
  'no-register': { type: 'boolean' },
} as const;

const say = (message: string): void => console.error(`sundrykit workflow: ${message}`);

function required(flag: string, value: string | undefined): string {
  if (value) return value;
  throw usageError(`--${flag} is needed`);
}

/** A module's default export if it has one, or else its named ones. */
async function load(file: string): Promise<unknown> {
  let exported: { default?: unknown };
  try {
    // As with swfp's `require`, the ending may be left out.
    const path = createRequire(import.meta.url).resolve(resolve(file));
    exported = (await import(pathToFileURL(path).href)) as typeof exported;
  } catch (cause) {
    const message = `cannot load ${file}: ${messageOf(cause).split('\n')[0]}`;
    throw new SundryError('ERR_FILE_ACCESS', message, { status: 'INVALID_ARGUMENT', cause });
  }
  // CommonJS that was compiled from an ES module has one more level.
  const main = (exported.default ?? exported) as typeof exported;
  return main.default ?? main;
}

function functionsIn(file: string, exported: unknown): Untyped {
  const all = Object.entries(Object(exported) as object);
  const functions = all.filter(([, value]) => typeof value === 'function');
  if (!functions.length) throw usageError(`${file} exports no object of functions`);
  return Object.fromEntries(functions.map(([name, value]) => [name, value.bind(exported)]));
}

/** A file that exports one function decides every workflow type, as it does with swfp. */
async function loadWorkflows(file: string, name = parse(file).name): Promise<Untyped> {
  const exported = await load(file);
  if (typeof exported !== 'function') return functionsIn(file, exported);
  const workflow = exported as Untyped[string];
  return { [name]: workflow, [ANY_NAME]: workflow };
}

const loadActivities = async (file: string): Promise<Untyped> =>
  functionsIn(file, await load(file));

/** JSON where that is exact, and otherwise the value as Node shows it. */
function print(result: unknown): void {
  const text = encodeValue('The result', result, { length: Infinity });
  if (text === undefined) return;
  console.log(text.startsWith('sundrykit:') ? inspect(result, { depth: null }) : text);
}

async function runLocally(args: string[]): Promise<void> {
  const { values } = readArguments(args, { flags: RUN_FLAGS });
  const concurrency = wholeNumberFlag('limit', values.limit, 1);
  const workflows = await loadWorkflows(required('file', values.file), values.name);
  const activities = values.activities === undefined ? {} : await loadActivities(values.activities);
  const names = Object.keys(workflows).filter((key) => key !== ANY_NAME);
  const name = values.name ?? (names.length === 1 ? names[0] : undefined);
  if (name === undefined) throw usageError(`--name must say which of ${names.join(', ')} to run`);

  const { journal, id: workflowId = name, 'skip-time': skipTime } = values;
  const engine = createWorkflowEngine({ workflows, activities, journal, skipTime, concurrency });
  // Node would leave without a word once nothing but a signal could move the workflow.
  const idle = new AbortController();
  const advice = journal ? 'run this again with --signal NAME=VALUE' : 'pass --signal NAME=VALUE';
  const waiting = new SundryError(
    'ERR_WORKFLOW_WAITING',
    `"${workflowId}" waits for a signal: ${advice}`,
  );
  process.once('beforeExit', () => idle.abort(waiting));
  try {
    const isOver = (await engine.list()).some(
      (known) => known.workflowId === workflowId && !['running', 'halted'].includes(known.status),
    );
    if (isOver)
      say(`"${workflowId}" ended earlier, and this is its outcome; another --id starts anew`);
    const execution = await engine.start(name, decodeValue(values.input), {
      workflowId,
      resume: true,
    });
    for (const signal of (!isOver && values.signal) || []) {
      const [, signalName, value] = /^([^=]*)(?:=(.*))?$/s.exec(signal)!;
      await execution.signal(signalName, decodeValue(value));
    }
    print(await execution.result({ signal: idle.signal }));
  } finally {
    await engine.close();
  }
}

async function serve(role: 'decider' | 'worker', args: string[]): Promise<void> {
  const { values } = readArguments(args, { flags: SWF_FLAGS });
  const { identity, region, endpoint } = values;
  const file = required('file', values.file);
  const options = {
    domain: required('domain', values.domain),
    taskList: required('task-list', values['task-list'] ?? values.taskList),
    identity,
    concurrency: wholeNumberFlag('limit', values.limit, 1),
    register: !values['no-register'],
    aws: { ...(region && { region }), ...(endpoint && { endpoint }) },
    onError: (error: unknown) => say(messageOf(error)),
  };
  const poller = await (role === 'decider'
    ? startDecider({ ...options, workflows: await loadWorkflows(file, values.name) })
    : startWorker({ ...options, activities: await loadActivities(file) }));

  const drain = (): void => {
    // With no listener left, the next signal ends the process.
    process.off('SIGINT', drain).off('SIGTERM', drain);
    say('draining, which can take a minute; interrupt again to stop at once');
    void poller.close();
  };
  process.on('SIGINT', drain).on('SIGTERM', drain);
  say(`${role} is polling ${options.taskList} in ${options.domain}`);
  const hasFailed = await poller.done.then(
    () => false,
    () => true,
  );
  // The user's module may hold connections that would keep a drained process alive.
  process.stderr.write('', () => process.exit(hasFailed ? 1 : 0));
}

export async function run([verb, ...args]: string[]): Promise<void> {
  if (verb === 'run') return runLocally(args);
  if (verb === 'decider' || verb === 'worker') return serve(verb, args);
  throw usageError('Say run, decider or worker');
}

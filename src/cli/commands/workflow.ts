import { getOwn } from '../../core/values/record.js';
import { usageError } from '../command.js';
import { OPERATIONS } from '../workflow/operate.js';
import { runLocally } from '../workflow/run.js';
import { serve } from '../workflow/serve.js';

export const usage = `Usage: sundrykit workflow run|decider|worker|serve --file FILE [OPTIONS]
       sundrykit workflow list|show|signal|cancel|terminate|retry --db URL|--journal FOLDER

  run                      Runs a workflow in this process, and prints its result
  decider                  Decides workflows, on AWS SWF or with --db on PostgreSQL
  worker                   Runs activities, on AWS SWF or with --db on PostgreSQL
  serve                    Does both, on PostgreSQL
  list                     Prints the status, the workflow and the id of each execution
  show ID                  Prints an execution's state, outcome and steps
  signal ID NAME [VALUE]   Sends a signal; the value is JSON, or else text
  cancel ID                Asks an execution to stop
  terminate ID [REASON]    Ends it at once
  retry ID                 Takes a failed or halted one up again

  --file FILE          A CommonJS or ES module: the workflow or workflows, or a worker's activities
  --limit N            The most activities or tasks at once (run: no limit; SWF: 10; PostgreSQL: 100)
  --name NAME          run: which workflow; decider: the name to register (the file's)

run:
  --activities FILE    The module of activities
  --input VALUE        JSON, or else text
  --journal FOLDER     Keeps the execution, so that the same command resumes it
  --id ID              Names the execution (the workflow's name)
  --signal NAME[=VALUE]  Sends a signal after the start; may be repeated
  --skip-time          Skips timers

PostgreSQL:
  --db URL             The database, or "env" for that of the PG variables
  --schema NAME        The engine's schema (sundrykit_workflow)
  --task-list NAME     The queue to serve (default)
  --activities FILE    serve: the module of activities, if it is not the workflows'
  A worker's module may export \`limits\`: by activity, the most calls at once in all processes.

list and show:
  --status STATUS      list: only these, such as failed,halted
  --name NAME          list: only this workflow
  --limit N            list: at most so many
  --after ID           list: only those after this one
  --json               Prints JSON; for show, the history that replayWorkflow takes

decider and worker on SWF:
  --domain NAME        The SWF domain
  --task-list NAME     The task list
  --identity NAME      The name in histories (decider-HOST-PID or activity-HOST-PID)
  --region NAME        In place of AWS_REGION
  --endpoint URL       In place of the region's endpoint
  --no-register        Registers no types

SIGINT or SIGTERM drains a decider or worker. A second one stops it at once.`;

export async function run([verb, ...args]: string[]): Promise<void> {
  if (verb === 'run') return runLocally(args);
  if (verb === 'decider' || verb === 'worker' || verb === 'serve') return serve(verb, args);
  const operation = getOwn(OPERATIONS, verb);
  if (operation) return operation(args);
  throw usageError(
    'Say run, decider or worker, or serve, list, show, signal, cancel, terminate or retry',
  );
}

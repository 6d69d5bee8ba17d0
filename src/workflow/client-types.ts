import type { AbortOptions, Closable } from '../core/async/lifecycle.js';
import type { WorkflowHistory } from './replay/replay-workflow.js';
import type { CallArguments, ExecutionOptions, ResultOf, Untyped } from './types.js';

/** Where an execution stands. A halted one is open, and waits for code that can run it. */
export type ExecutionStatus =
  'running' | 'halted' | 'completed' | 'failed' | 'cancelled' | 'terminated' | 'timedOut';

/** A started workflow, followed through its continuations. */
export interface Execution<Result = unknown> {
  /** Its id. */
  readonly workflowId: string;
  /** Waits for its end. It rejects with what the workflow threw, or with why it was stopped. */
  result(options?: AbortOptions): Promise<Result>;
  /** Where it stands now. */
  status(): Promise<ExecutionStatus>;
  /** The events of its latest run. */
  history(): Promise<WorkflowHistory>;
  /** Sends a value to `schedule.signal(name)`. It resolves once that is recorded. */
  signal(name: string, value?: unknown): Promise<void>;
  /** Asks it to stop. Its waits reject, and it may clean up. */
  cancel(): Promise<void>;
  /** Ends it at once, without running its code. */
  terminate(reason?: string): Promise<void>;
}

/** Options for {@link WorkflowClient.start}. */
export interface StartOptions extends ExecutionOptions {
  /** Joins the execution that has this `workflowId`, open or ended, if there is one. */
  readonly resume?: boolean;
}

/** Starts and finds executions, on either engine. `W` is the type of the workflows object. */
export interface WorkflowClient<W = Untyped> extends Closable {
  /** Starts a workflow. It resolves once that is recorded. */
  start<Name extends keyof W & string>(
    name: Name,
    ...rest: CallArguments<W[Name], StartOptions>
  ): Promise<Execution<ResultOf<W[Name]>>>;
  /** Starts a workflow and waits for its result. The signal ends the wait, not the workflow. */
  run<Name extends keyof W & string>(
    name: Name,
    ...rest: CallArguments<W[Name], StartOptions & AbortOptions>
  ): Promise<ResultOf<W[Name]>>;
  /** The latest execution with this id, open or ended. */
  get<Result = unknown>(workflowId: string): Promise<Execution<Result>>;
}

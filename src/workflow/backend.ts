// What an engine gives its client. The arguments are checked and encoded.
import type { ExecutionStatus } from './client-types.js';
import type { Attributes, HistoryEvent } from './history.js';
import type { WorkflowHistory } from './replay/replay-workflow.js';
import type { ValueLimit } from './values.js';

/** An execution with neither of the two is running. */
export interface ExecutionState {
  readonly closing?: HistoryEvent;
  /** Why it, or a child that it waits for, cannot go on. */
  readonly halt?: unknown;
}

/** An engine's view of one execution. */
export interface Tracker {
  /** The workflow's name, where that is known without the history. */
  readonly name?: string;
  state(): Promise<ExecutionState>;
  /** The state once it is no longer running. */
  settled(signal: AbortSignal | undefined): Promise<ExecutionState>;
  history(): Promise<WorkflowHistory>;
  published?(): Promise<string | undefined>;
}

export interface Backend {
  readonly limit: ValueLimit;
  /** With `onlyIfNew`, an execution that has ended keeps the id too, if the engine can tell. */
  start(workflowId: string, attributes: Attributes, how?: { onlyIfNew: boolean }): Promise<Tracker>;
  find(workflowId: string): Promise<Tracker | undefined>;
  signal(workflowId: string, attributes: Attributes): Promise<void>;
  cancel(workflowId: string): Promise<void>;
  terminate(workflowId: string, attributes: Attributes): Promise<void>;
  close(): Promise<void>;
  now?(): number;
  /** The same back end, with its starts, searches and signals in a transaction. */
  within?(transaction: unknown): Backend;
  /**
   * Opens a failed execution again, with the history that `rewind` makes of its own. It gives false
   * if the execution has changed in between.
   */
  reopen?(workflowId: string, rewind: Rewind): Promise<boolean>;
  /** Has a halted execution tried again, with its crashes forgotten. */
  resume?(workflowId: string): Promise<void>;
}

export type Rewind = (events: readonly HistoryEvent[]) => Promise<HistoryEvent[]>;

export interface ListFilter {
  readonly statuses: readonly ExecutionStatus[] | undefined;
  /** Without one, the engine's own workflows are left out. */
  readonly name: string | undefined;
  readonly limit: number;
  readonly after: string | undefined;
}

export interface Listed {
  workflowId: string;
  name: string;
  status: ExecutionStatus;
}

/** The embedded or the PostgreSQL engine. */
export interface EngineBackend extends Backend {
  readonly done: Promise<void>;
  list(filter: ListFilter): Promise<Listed[]>;
}

export const CLOSED_STATUSES: Readonly<Record<string, ExecutionStatus>> = {
  WorkflowExecutionCompleted: 'completed',
  WorkflowExecutionFailed: 'failed',
  WorkflowExecutionCanceled: 'cancelled',
  WorkflowExecutionTerminated: 'terminated',
  WorkflowExecutionTimedOut: 'timedOut',
};

export function statusOf({ closing, halt }: ExecutionState): ExecutionStatus {
  if (closing) return CLOSED_STATUSES[closing.eventType];
  return halt ? 'halted' : 'running';
}

// Reads executions' commits and news, and turns news into events.
import type { Transaction } from '../../db/types.js';
import { attributesOf, makeEvent } from '../history.js';
import type { Attributes, HistoryEvent, RunIds } from '../history.js';
import type { Run } from '../run.js';
import type { Database } from './database.js';

/** A row of the table `news`. */
export interface News {
  readonly id: number;
  readonly type: string;
  readonly run: number | null;
  readonly openedBy: number | null;
  readonly label: string | null;
  readonly time: number;
  readonly body: string | null;
}

/** What has been read of one execution. */
export interface Reading {
  /** Set if commits were asked for, and the execution is there. */
  ids?: RunIds;
  run?: number;
  readonly commits: string[];
  readonly news: News[];
  /** Why one of its activities cannot run. */
  taskHalt?: string;
  /** Whether news was left out, to keep a commit within bounds. */
  hasMore?: boolean;
}

/** Reads the commits after event `after`, if that is given, and all news that is due. */
export async function readHistories(
  database: Database,
  items: readonly { id: number; after?: number }[],
  { maxBytes, transaction }: { maxBytes?: number; transaction?: Transaction },
): Promise<Map<number, Reading>> {
  const readings = new Map<number, Reading>(items.map(({ id }) => [id, { commits: [], news: [] }]));
  const rows = await database.call<News & { execution: number }>(
    'read_histories',
    {
      items,
      maxBytes,
    },
    transaction,
  );
  for (const row of rows) {
    const reading = readings.get(row.execution)!;
    if (row.type === 'commit') reading.commits.push(row.body!);
    else if (row.type === 'halt') reading.taskHalt = row.body!;
    else if (row.type === 'more') reading.hasMore = true;
    else if (row.type !== 'run') reading.news.push(row);
    else [reading.ids, reading.run] = [{ workflowId: row.body!, runId: row.label! }, row.run!];
  }
  return readings;
}

export function applyCommits(run: Run, commits: readonly string[]): void {
  for (const commit of commits) {
    for (const event of JSON.parse(commit) as HistoryEvent[]) run.apply(event);
  }
}

/** Adds an event to a run, and gives its id. */
export function record(run: Run, type: string, attributes: Attributes, time: number): number {
  const eventId = run.events.length + 1;
  run.apply(makeEvent(type, attributes, { eventId, time }));
  return eventId;
}

/** The attributes of an answer from another execution. */
function answerFromOther({ type, label, body }: News, opening: HistoryEvent): Attributes {
  const { workflowId = '', workflowType, decisionTaskCompletedEventId } = attributesOf(opening);
  const initiatedEventId = opening.eventId;
  const refusal = { workflowId, workflowType, initiatedEventId, decisionTaskCompletedEventId };
  if (type === 'StartChildWorkflowExecutionFailed') {
    return { ...refusal, cause: 'WORKFLOW_ALREADY_RUNNING' };
  }
  if (type === 'SignalExternalWorkflowExecutionFailed') {
    return { ...refusal, cause: 'UNKNOWN_EXTERNAL_WORKFLOW_EXECUTION' };
  }
  const facts = {
    workflowExecution: { workflowId, runId: label! },
    workflowType,
    initiatedEventId,
  };
  if (body === null) return facts;
  // The body is the child's own closing event.
  const { result, reason, details, timeoutType } = attributesOf(JSON.parse(body) as HistoryEvent);
  return { ...facts, result, reason, details, timeoutType, startedEventId: 0 };
}

/** Adds news to the history of a run with this number, except what answers nothing that is open. */
export function applyNews(run: Run, runNumber: number, allNews: readonly News[]): void {
  for (const news of allNews) {
    const { type, openedBy, time, body } = news;
    if (type.startsWith('WorkflowExecution')) record(run, type, JSON.parse(body ?? '{}'), time);
    if (openedBy === null || news.run !== runNumber) continue;
    const opening = type.includes('External') ? run.events[openedBy - 1] : run.open.get(openedBy);
    if (!opening) continue;
    if (type === 'TimerFired') {
      record(run, type, { timerId: attributesOf(opening).timerId, startedEventId: openedBy }, time);
    } else if (type.startsWith('ActivityTask')) {
      const scheduled = { scheduledEventId: openedBy };
      // One that was cancelled without a word from a worker has no body.
      const startedEventId =
        body === null ? 0 : record(run, 'ActivityTaskStarted', scheduled, time);
      record(run, type, { ...scheduled, startedEventId, ...JSON.parse(body ?? '{}') }, time);
    } else {
      record(run, type, answerFromOther(news, opening), time);
    }
  }
}

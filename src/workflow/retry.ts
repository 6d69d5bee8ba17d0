import { statusOf, type Backend } from './backend.js';
import { notFound, notOnSwf, notRetryable } from './errors.js';
import { attributesOf, type HistoryEvent } from './history.js';
import { rewind, unfinishedChildren } from './rewind.js';

/** The results of the children that have completed without their parent having heard of it. */
async function lateResults(backend: Backend, parentId: string, events: readonly HistoryEvent[]) {
  const results = new Map<number, string | undefined>();
  for (const { initiatedEventId, ids } of unfinishedChildren(events)) {
    const child = await backend.find(ids.workflowId);
    if (!child) continue;
    const [started] = (await child.history()).events;
    if (attributesOf(started).parentWorkflowExecution?.workflowId !== parentId) continue;
    const { closing } = await child.state();
    if (!closing) {
      const why = `its child "${ids.workflowId}" is still open; wait for that, or terminate it`;
      throw notRetryable(parentId, why);
    }
    if (closing.eventType === 'WorkflowExecutionCompleted') {
      results.set(initiatedEventId, attributesOf(closing).result);
    }
  }
  return results;
}

export async function retryExecution(backend: Backend, workflowId: string): Promise<void> {
  if (!backend.reopen || !backend.resume) throw notOnSwf('retry()');
  const tracker = await backend.find(workflowId);
  if (!tracker) throw notFound('retry', workflowId);
  const status = statusOf(await tracker.state());
  if (status === 'halted') return backend.resume(workflowId);
  if (status !== 'failed')
    throw notRetryable(workflowId, `it is ${status}, and has neither failed nor halted`);
  const isReopened = await backend.reopen(workflowId, async (events) => {
    const childResults = await lateResults(backend, workflowId, events);
    return rewind(events, { childResults, time: backend.now?.() ?? Date.now() });
  });
  if (!isReopened) throw notRetryable(workflowId, 'another caller has retried or replaced it');
}

// The events of a decision task, on the engines that write their own histories.
import { makeEvent, type Attributes, type HistoryEvent } from './history.js';
import type { Replayer } from './replay/replayer.js';
import type { Run } from './run.js';

/** The two events with which a run's next task begins. */
export function newTask({ events, started }: Run, time: number): HistoryEvent[] {
  const next = events.length + 1;
  return [
    makeEvent('DecisionTaskScheduled', { taskList: started.taskList }, { eventId: next, time }),
    makeEvent('DecisionTaskStarted', { scheduledEventId: next }, { eventId: next + 1, time }),
  ];
}

/** The attributes that complete the task with which a run's history ends. */
export function completedTask(run: Run, { executionContext, published }: Replayer): Attributes {
  const startedEventId = run.events.length;
  const attributes = { scheduledEventId: startedEventId - 1, startedEventId, executionContext };
  return published === undefined || published === run.published
    ? attributes
    : { ...attributes, published };
}

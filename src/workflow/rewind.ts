// Makes of a failed run's history one in which the failed step has yet to be answered.
import { causeChain, messageOf } from '../core/errors/causes.js';
import { isErrorOf } from '../core/values/kind.js';
import { attributesOf, isClosing, makeEvent, RETRIED, SEND_AGAIN, timeOf } from './history.js';
import type { Attributes, EarlierStep, HistoryEvent, RunIds } from './history.js';
import { outcomeOf } from './outcome.js';
import { callIdOf } from './replay/call-ids.js';
import { acceptedRequest, KINDS, labelOf, openingEventId } from './replay/command.js';
import type { Request } from './replay/command.js';
import { decodeFailure } from './values.js';

/** One attempt of an activity, a timer, a child or a signal. */
interface Step {
  readonly request: Request;
  readonly id: string;
  readonly opening: HistoryEvent;
  ending?: HistoryEvent;
}

interface RewindOptions {
  /** By the event that began each, the results of children that the history lacks. */
  readonly childResults: ReadonlyMap<number, string | undefined>;
  readonly time: number;
}

const isSuccess = (event: HistoryEvent | undefined): boolean =>
  /(Completed|Fired|Signaled)$/.test(event?.eventType ?? '');

/** The steps of a history, by the event that began each. */
function stepsOf(events: readonly HistoryEvent[]): Map<number, Step> {
  const steps = new Map<number, Step>();
  for (const event of events) {
    const request = acceptedRequest(event);
    const ended = steps.get(openingEventId(event) ?? 0);
    if (ended) ended.ending ??= event;
    if (!request) continue;
    const id = attributesOf(event)[KINDS[request.kind].idKey]!;
    steps.set(event.eventId, { request, id, opening: event });
  }
  return steps;
}

/** The last attempt of each call, in the order of the calls. */
function lastAttempts(steps: Iterable<Step>): Step[] {
  const calls = new Map<unknown, Step>();
  for (const step of steps) {
    const { kind } = step.request;
    const call = `${kind} ${callIdOf(kind, step.id)}`;
    // An id that is used again after a success is that of another call.
    calls.set(isSuccess(calls.get(call)?.ending) ? step : call, step);
  }
  return [...calls.values()];
}

/** The children that were started, and whose results the history does not have. */
export function unfinishedChildren(
  events: readonly HistoryEvent[],
): { initiatedEventId: number; ids: RunIds }[] {
  const unfinished = lastAttempts(stepsOf(events).values()).filter((s) => !isSuccess(s.ending));
  const openings = new Set(unfinished.map(({ opening }) => opening.eventId));
  return events
    .filter(({ eventType }) => eventType === 'ChildWorkflowExecutionStarted')
    .map(attributesOf)
    .filter(({ initiatedEventId }) => openings.has(initiatedEventId!))
    .map((facts) => ({ initiatedEventId: facts.initiatedEventId!, ids: facts.workflowExecution! }));
}

/** An error, its causes, and the errors that any of them gathers. */
const errorsIn = (error: unknown): unknown[] =>
  [error, ...causeChain(error).filter((link) => link !== error)].flatMap((link) =>
    isErrorOf(link, AggregateError) ? link.errors.flatMap(errorsIn) : [link],
  );

/** The id of the first failure that the run's own error stems from, or else of its last task. */
function pointOfFailure(events: readonly HistoryEvent[], steps: Iterable<Step>): number {
  const failures = new Map<string, number[]>();
  for (const { request, ending } of lastAttempts(steps)) {
    if (!ending || attributesOf(ending).reason === SEND_AGAIN) continue;
    const outcome = outcomeOf(`The ${labelOf(request)}`, ending);
    if (!('error' in outcome)) continue;
    const message = messageOf(outcome.error);
    if (!failures.has(message)) failures.set(message, []);
    failures.get(message)!.push(ending.eventId);
  }
  for (const ids of failures.values()) ids.sort((a, b) => a - b);
  let point = events.findLast(({ eventType }) => eventType === 'DecisionTaskScheduled')!.eventId;
  for (const error of errorsIn(decodeFailure(attributesOf(events.find(isClosing)!)))) {
    point = Math.min(point, failures.get(messageOf(error))?.pop() ?? point);
  }
  return point;
}

/** The event that answers a step in the new history: its success, or the word to send it again. */
function answerOf({ request, opening, ending }: Step): [type: string, attributes: Attributes] {
  const { eventId } = opening;
  const reason = SEND_AGAIN;
  if (isSuccess(ending)) {
    const attributes = attributesOf(ending!);
    // The event of an activity's start may be gone.
    const start = request.kind === 'activity' && { startedEventId: 0 };
    return [ending!.eventType, { ...attributes, ...start }];
  }
  switch (request.kind) {
    case 'activity':
      return ['ActivityTaskFailed', { scheduledEventId: eventId, startedEventId: 0, reason }];
    case 'timer':
      return ['TimerCanceled', { startedEventId: eventId, reason }];
    case 'child':
      return ['ChildWorkflowExecutionFailed', { initiatedEventId: eventId, reason }];
    case 'signal':
      return ['SignalExternalWorkflowExecutionFailed', { initiatedEventId: eventId, reason }];
  }
}

function toEarlierStep({ request, id, ending }: Step): EarlierStep[] {
  const { kind, name = '', input } = request;
  const done = isSuccess(ending) ? { result: attributesOf(ending!).result } : undefined;
  return kind === 'timer' ? [] : [{ kind, name, input, id, done }];
}

/**
 * Cuts a history before the task that heard of its failure. What had been asked for by then keeps
 * its result or goes out again, and no signal is lost. What was begun later is listed in the event
 * of the retry, so that a like call takes its key and its result.
 */
export function rewind(events: readonly HistoryEvent[], options: RewindOptions): HistoryEvent[] {
  const steps = stepsOf(events);
  const point = pointOfFailure(events, steps.values());
  const isTask = ({ eventType }: HistoryEvent): boolean => eventType === 'DecisionTaskScheduled';
  const cut = (events.find((e) => isTask(e) && e.eventId >= point) ?? events.findLast(isTask))!;
  const [kept, rest] = [events.slice(0, cut.eventId - 1), events.slice(cut.eventId - 1)];
  const heardUntil = kept.findLast(isTask)?.eventId ?? 0;

  const unheard = [...steps.values()].filter(
    ({ opening, ending }) =>
      opening.eventId < cut.eventId && (ending?.eventId ?? Infinity) > heardUntil,
  );
  const placeOf = new Map(unheard.map((step) => [step, step.ending?.eventId ?? Infinity]));
  for (const [initiatedEventId, result] of options.childResults) {
    const place = { eventId: 0, time: options.time };
    const attributes = { initiatedEventId, result };
    steps.get(initiatedEventId)!.ending = makeEvent(
      'ChildWorkflowExecutionCompleted',
      attributes,
      place,
    );
  }

  const later: { place: number; type: string; attributes: Attributes }[] = [];
  for (const [step, place] of placeOf) {
    const [type, attributes] = answerOf(step);
    if (place >= cut.eventId) later.push({ place, type, attributes });
    else
      kept[place - 1] = makeEvent(type, attributes, {
        eventId: place,
        time: timeOf(kept[place - 1]),
      });
  }
  const earlierSteps: EarlierStep[] = [];
  for (const event of rest) {
    const { eventId: place, eventType: type } = event;
    const attributes = attributesOf(event);
    if (type === 'WorkflowExecutionSignaled') later.push({ place, type, attributes });
    for (const step of attributes.earlierSteps ?? []) earlierSteps.push(step);
  }
  const cutOut = [...steps.values()].filter(({ opening }) => opening.eventId > cut.eventId);
  for (const step of lastAttempts(cutOut).flatMap(toEarlierStep)) earlierSteps.push(step);

  // Its parent has heard of its failure, and must not hear of a second end.
  const started = { ...attributesOf(kept[0]), parentInitiatedEventId: undefined };
  kept[0] = makeEvent(kept[0].eventType, started, { eventId: 1, time: timeOf(kept[0]) });
  later.sort((a, b) => (a.place === b.place ? 0 : a.place - b.place));
  for (const { type, attributes } of [{ type: RETRIED, attributes: { earlierSteps } }, ...later]) {
    kept.push(makeEvent(type, attributes, { eventId: kept.length + 1, time: options.time }));
  }
  return kept;
}

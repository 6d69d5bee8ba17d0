import { messageOf } from '../../core/errors/causes.js';
import { workflowError } from '../errors.js';
import { attributesOf, decisionAttributes, timeOf } from '../history.js';
import { CLOSING_EVENTS, HALT_SIGNAL, HALTED, RETRIED } from '../history.js';
import type { Attributes, Decision, HistoryEvent } from '../history.js';
import { requireFunction } from '../names.js';
import { refusal } from '../outcome.js';
import type { Workflow, Workflows } from '../types.js';
import { decodeFailure, decodeValue } from '../values.js';
import { isSameAttempt } from './call-ids.js';
import { acceptedRequest, describeRequest, isSameInput, openingEventId } from './command.js';
import { KINDS, REFUSED, type Command, type Request } from './command.js';
import { Instance, type InstanceOptions } from './instance.js';
import { isOurs } from './notes.js';
import { isThrottling } from './outbox.js';
import { createSchedule } from './schedule.js';

/** A decision task that has started. */
interface Task {
  readonly event: HistoryEvent;
  /** How much of the news it has seen. What came while it ran is for the next. */
  readonly newsCount: number;
  isDecided?: boolean;
}

/**
 * Turns a history of SWF events into decisions. The workflow moves only within decision tasks that
 * were completed, one event at a time, so that a replay repeats the first run step for step.
 * It can be fed further events after deciding, provided that its decisions were recorded.
 */
export class Replayer {
  readonly #workflows: Workflows;
  readonly #instance: Instance;
  /** What the workflow has yet to hear, in history order. */
  readonly #news: (() => void)[] = [];
  /** The open commands, by the event that opened each. */
  readonly #open = new Map<number, Command>();
  /** The last task's commands and closing decision, until the history confirms them. */
  #unconfirmed = new Set<Command>();
  #closing: Decision | undefined;
  #task: Task | undefined;
  #lastAuthor: 'engine' | 'swfp' | 'halt' = 'engine';
  #closesAfterPause = false;
  /** The events that came before the workflow's present call, if it is not the run's first. */
  #earlierEvents = 0;

  constructor(workflows: Workflows, options: InstanceOptions) {
    this.#workflows = workflows;
    this.#instance = new Instance(options);
  }

  /** Whether a task has started and has no answer in the history. */
  get hasTask(): boolean {
    return this.#task !== undefined;
  }

  /** The `executionContext` of the task that was decided last. */
  get executionContext(): string {
    return this.#instance.notes.context;
  }

  get published(): string | undefined {
    return this.#instance.published;
  }

  /** The signals that would have changed the last task's course, had they come in time for it. */
  get missedSignals(): readonly string[] {
    return this.#instance.missedSignals;
  }

  /** Replays the next events. It throws where the code does not do what they record. */
  async feed(events: Iterable<HistoryEvent>): Promise<void> {
    for (const event of events) {
      if (event.eventType === 'DecisionTaskCompleted') await this.#replayTask(event);
      else this.#read(event);
    }
  }

  /** Runs the task that has started, and gives its decisions. */
  async decide(): Promise<Decision[]> {
    const decisions = await this.#runTask(undefined);
    const { ids, now } = this.#instance;
    for (const command of this.#unconfirmed) {
      command.id = ids.assign(command);
      decisions.push(command.toDecision(now));
    }
    return this.#closing ? [...decisions, this.#closing] : decisions;
  }

  /** Hands the workflow the task's news, notes what it asks for, and gives its cancellations. */
  async #runTask(recordedContext: string | undefined): Promise<Decision[]> {
    const instance = this.#instance;
    const task = this.#task!;
    task.isDecided = true;
    instance.now = Math.max(instance.now, timeOf(task.event));
    instance.historyLength = task.event.eventId - this.#earlierEvents;
    instance.notes.begin(recordedContext);
    if (instance.missedSignals.length) instance.missedSignals = [];
    for (const deliver of this.#news.splice(0, task.newsCount)) await instance.step(deliver);
    while (instance.afterNews.length) await instance.step(instance.afterNews.shift()!);
    const { disagreement } = instance.notes;
    if (disagreement) throw this.#mismatch(task.event, disagreement.recorded, disagreement.asked);
    const next = this.#continuationWithinRun();
    if (next) await instance.step(() => this.#startOver(next, task.event));
    instance.checkAlive();

    const { cancels, commands } = instance.outbox.take(instance.now);
    this.#unconfirmed = new Set(commands);
    this.#closesAfterPause &&= instance.outbox.isPaused;
    this.#closing = this.#closesAfterPause ? undefined : instance.closingDecision();
    return cancels;
  }

  /** Throws if the code has asked for more than the history holds up to this event. */
  checkConfirmed(event: HistoryEvent): void {
    if (this.#unconfirmed.size || this.#closing) throw this.#mismatch(event, 'no such step');
  }

  async #replayTask(event: HistoryEvent): Promise<void> {
    const { executionContext: context } = attributesOf(event);
    this.#lastAuthor = isOurs(context) ? 'engine' : context?.startsWith(HALTED) ? 'halt' : 'swfp';
    if (this.#lastAuthor !== 'halt' && this.#task && !this.#task.isDecided) {
      await this.#runTask(context ?? '');
    }
    this.#task = undefined;
  }

  #read(event: HistoryEvent): void {
    const instance = this.#instance;
    const { signalName, input, decisionTaskCompletedEventId } = attributesOf(event);
    switch (event.eventType) {
      case 'DecisionTaskStarted':
        this.checkConfirmed(event);
        this.#task = { event, newsCount: this.#news.length };
        return;
      case 'DecisionTaskTimedOut':
        this.#task = undefined;
        return;
      case 'WorkflowExecutionStarted':
        return this.#start(event);
      case 'WorkflowExecutionCancelRequested':
        return void this.#news.push(() => instance.cancel());
      case 'WorkflowExecutionSignaled':
        if (signalName === HALT_SIGNAL) return;
        return void this.#news.push(() => instance.mailbox.deliver(signalName!, input));
      case 'RequestCancelExternalWorkflowExecutionFailed':
        return this.#cancelAgain(attributesOf(event));
      case RETRIED:
        return void this.#news.push(() => {
          instance.retries++;
          instance.outbox.recall(attributesOf(event).earlierSteps ?? []);
        });
    }
    const openedBy = openingEventId(event) ?? 0;
    const command = this.#open.get(openedBy);
    if (command) {
      this.#open.delete(openedBy);
      this.#answer(command, event);
    } else if (decisionTaskCompletedEventId !== undefined && this.#lastAuthor !== 'halt') {
      this.#confirm(event);
    }
  }

  #start(event: HistoryEvent): void {
    const instance = this.#instance;
    const started = (instance.started = attributesOf(event));
    const workflow = this.#findWorkflow();
    const input = instance.mailbox.takeOver(started.input);
    const call = (): unknown => workflow(decodeValue(input), createSchedule(instance));
    const { startAt } = started;
    this.#news.push(() => {
      if (startAt === undefined) return this.#follow(call);
      const delay = instance.timerOrder('sundrykit.delay', startAt - instance.now);
      this.#follow(() => instance.send(delay).then(call));
    });
  }

  #findWorkflow(): Workflow {
    const { workflowType } = this.#instance.started;
    return requireFunction('workflow', this.#workflows, workflowType!) as Workflow;
  }

  /** Ends the run as this function ends. */
  #follow(call: () => unknown): void {
    const instance = this.#instance;
    new Promise((resolve) => resolve(call())).then(
      (value) => instance.end({ value }),
      (error: unknown) => instance.end({ error }),
    );
  }

  /** What the workflow continues with, if its unread signals are too many to go into a new run. */
  #continuationWithinRun(): Attributes | undefined {
    const { ending, cancellation, notes, mailbox, options } = this.#instance;
    if (!ending || !('next' in ending) || cancellation) return undefined;
    const staysInRun = notes.staysInRun(() => !mailbox.fits(ending.next.input, options.limit));
    return staysInRun ? ending.next : undefined;
  }

  /** Calls the workflow anew in the next task, with the same mailbox. */
  #startOver({ input, workflowTypeVersion }: Attributes, { eventId }: HistoryEvent): void {
    const instance = this.#instance;
    const { name } = instance.started.workflowType!;
    const workflowType = { name, version: workflowTypeVersion! };
    instance.started = { ...instance.started, workflowType };
    const workflow = this.#findWorkflow();
    this.#earlierEvents = eventId;
    instance.startOver();
    this.#follow(async () => {
      await instance.send(instance.timerOrder('sundrykit.continue', 0));
      instance.notes.forgetPatches();
      return workflow(decodeValue(input), createSchedule(instance));
    });
  }

  /** Repeats the cancellation of a child that SWF has throttled. */
  #cancelAgain({ workflowId, cause }: Attributes): void {
    if (!isThrottling(cause)) return;
    for (const command of this.#open.values()) {
      if (command.kind !== 'child' || command.id !== workflowId) continue;
      this.#news.push(() => this.#instance.outbox.abandon(command));
    }
  }

  #answer(command: Command, event: HistoryEvent): void {
    this.#news.push(() => this.#instance.outbox.answer(command, event, this.#instance.now));
  }

  /** Pairs the record of a decision with what the code has asked for. */
  #confirm(event: HistoryEvent): void {
    const attributes = attributesOf(event);
    const accepted = acceptedRequest(event);
    const refused = REFUSED[event.eventType];
    if (accepted) {
      const id = attributes[KINDS[accepted.kind].idKey]!;
      const command = this.#claim(event, accepted, id);
      command.id = id;
      this.#instance.ids.adopt(command.kind, id, command.call);
      this.#open.set(event.eventId, command);
    } else if (refused) {
      const name = (attributes.activityType ?? attributes.workflowType)?.name;
      this.#answer(this.#claim(event, { kind: refused, name }), event);
    } else {
      this.#confirmClosing(event);
    }
  }

  /** Finds the command that an event records. A refusal has no id or input to go by. */
  #claim(event: HistoryEvent, recorded: Request, id?: string): Command {
    let found: Command | undefined;
    for (const command of this.#unconfirmed) {
      if (command.kind !== recorded.kind || (recorded.name ?? command.name) !== command.name)
        continue;
      const bySwfp = this.#lastAuthor === 'swfp';
      if (id !== undefined && !isSameInput(command, recorded, bySwfp)) continue;
      found ??= command;
      if (id !== undefined && !isSameAttempt(command, id)) continue;
      found = command;
      break;
    }
    if (!found) throw this.#mismatch(event, describeRequest(recorded));
    this.#unconfirmed.delete(found);
    return found;
  }

  #confirmClosing(event: HistoryEvent): void {
    const { eventType } = event;
    const type = Object.keys(CLOSING_EVENTS).find(
      (decision) => eventType === CLOSING_EVENTS[decision] || eventType === `${decision}Failed`,
    );
    if (type === undefined) return;
    if (type !== this.#closing?.decisionType) throw this.#mismatch(event, `the decision ${type}`);
    this.#closing = undefined;

    // After UNHANDLED_DECISION the next task hears the late events, and closes again.
    const { cause = 'UNHANDLED_DECISION' } = attributesOf(event);
    if (cause === 'UNHANDLED_DECISION') return;
    this.#news.push(() => {
      if (!isThrottling(cause)) this.#instance.ending = { error: refusal(type, cause) };
      this.#instance.outbox.backOff(this.#instance.now);
      this.#closesAfterPause = true;
    });
  }

  #describeAsked(): string {
    const [command] = this.#unconfirmed;
    const closing = this.#closing;
    if (command) return `asks for ${describeRequest(command)}`;
    if (closing?.decisionType === 'FailWorkflowExecution') {
      return `throws "${messageOf(decodeFailure(decisionAttributes(closing)))}"`;
    }
    return closing ? 'ends' : 'asks for nothing more';
  }

  #mismatch({ eventId }: HistoryEvent, recorded: string, asked = this.#describeAsked()): Error {
    const { workflowId } = this.#instance.options;
    const message = `Workflow "${workflowId}" no longer matches its history: at event ${eventId} the history has ${recorded}, but the code ${asked}; restore the code that started it, and keep Date.now() and Math.random() out of it`;
    return workflowError('ERR_WORKFLOW_MISMATCH', message, { workflowId, eventId });
  }
}

import { messageOf } from '../../core/errors/causes.js';
import { workflowError } from '../errors.js';
import { attributesOf, decisionAttributes, timeOf } from '../history.js';
import { CLOSING_EVENTS, DECIDED, HALT_SIGNAL, HALTED } from '../history.js';
import type { Decision, HistoryEvent } from '../history.js';
import { requireFunction } from '../names.js';
import { refusal } from '../outcome.js';
import type { Workflow, Workflows } from '../types.js';
import { decodeFailure, decodeValue } from '../values.js';
import { acceptedRequest, describeRequest, isSameInput, openingEventId } from './command.js';
import { KINDS, REFUSED, type Command, type Request } from './command.js';
import { Instance, type InstanceOptions } from './instance.js';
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

  constructor(workflows: Workflows, options: InstanceOptions) {
    this.#workflows = workflows;
    this.#instance = new Instance(options);
  }

  /** Whether a task has started and has no answer in the history. */
  get hasTask(): boolean {
    return this.#task !== undefined;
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
    const decisions = await this.#runTask();
    for (const command of this.#unconfirmed) decisions.push(command.toDecision(this.#instance.now));
    return this.#closing ? [...decisions, this.#closing] : decisions;
  }

  /** Hands the workflow the task's news, notes what it asks for, and gives its cancellations. */
  async #runTask(): Promise<Decision[]> {
    const instance = this.#instance;
    const task = this.#task!;
    task.isDecided = true;
    instance.now = Math.max(instance.now, timeOf(task.event));
    instance.historyLength = task.event.eventId;
    for (const deliver of this.#news.splice(0, task.newsCount)) await instance.step(deliver);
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
    this.#lastAuthor =
      context === DECIDED ? 'engine' : context?.startsWith(HALTED) ? 'halt' : 'swfp';
    if (this.#lastAuthor !== 'halt' && this.#task && !this.#task.isDecided) await this.#runTask();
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
    const workflow = requireFunction(
      'workflow',
      this.#workflows,
      started.workflowType!,
    ) as Workflow;
    const input = decodeValue(instance.mailbox.takeOver(started.input));
    this.#news.push(() => {
      new Promise((resolve) => resolve(workflow(input, createSchedule(instance)))).then(
        (value) => instance.end({ value }),
        (error: unknown) => instance.end({ error }),
      );
    });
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
      const command = this.#claim(event, accepted, true);
      command.id = attributes[KINDS[command.kind].idKey]!;
      this.#open.set(event.eventId, command);
    } else if (refused) {
      const name = (attributes.activityType ?? attributes.workflowType)?.name;
      this.#answer(this.#claim(event, { kind: refused, name }, false), event);
    } else {
      this.#confirmClosing(event);
    }
  }

  #claim(event: HistoryEvent, recorded: Request, hasInput: boolean): Command {
    for (const command of this.#unconfirmed) {
      if (command.kind !== recorded.kind || (recorded.name ?? command.name) !== command.name)
        continue;
      if (hasInput && !isSameInput(command, recorded, this.#lastAuthor === 'swfp')) continue;
      this.#unconfirmed.delete(command);
      return command;
    }
    throw this.#mismatch(event, describeRequest(recorded));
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

  #mismatch({ eventId }: HistoryEvent, recorded: string): Error {
    const { workflowId } = this.#instance.options;
    const [command] = this.#unconfirmed;
    const closing = this.#closing;
    let asked = 'asks for nothing more';
    if (command) asked = `asks for ${describeRequest(command)}`;
    else if (closing?.decisionType === 'FailWorkflowExecution') {
      asked = `throws "${messageOf(decodeFailure(decisionAttributes(closing)))}"`;
    } else if (closing) asked = 'ends';
    const message = `Workflow "${workflowId}" no longer matches its history: at event ${eventId} the history has ${recorded}, but the code ${asked}; restore the code that started it, and keep Date.now() and Math.random() out of it`;
    return workflowError('ERR_WORKFLOW_MISMATCH', message, { workflowId, eventId });
  }
}

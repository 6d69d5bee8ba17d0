// SWF's behaviour, written from its API documentation. It shares no code with the embedded engine.
import { randomBytes } from 'node:crypto';

export const fault = (type, message = type) => Object.assign(new Error(message), { type });

const lower = (name) => name[0].toLowerCase() + name.slice(1);
const token = () => randomBytes(24).toString('base64');
const pick = (source, keys) => Object.fromEntries(keys.split(' ').map((key) => [key, source[key]]));
const typeKey = (kind, { name, version }) => `${kind} ${name} ${version}`;
const SETTINGS =
  'input executionStartToCloseTimeout taskStartToCloseTimeout childPolicy taskList taskPriority tagList workflowType';
const CLOSE_STATUS = {
  Completed: 'COMPLETED',
  Failed: 'FAILED',
  Canceled: 'CANCELED',
  Terminated: 'TERMINATED',
  TimedOut: 'TIMED_OUT',
  ContinuedAsNew: 'CONTINUED_AS_NEW',
};
const CLOSINGS = {
  Complete: 'Completed',
  Fail: 'Failed',
  Cancel: 'Canceled',
  ContinueAsNew: 'ContinuedAsNew',
};
/** Workflow timers run this much faster than real time. Timeouts do not. */
const TIMER_SPEED = 50;

export class SwfService {
  runs = [];
  types = new Set();
  /** Gives the cause with which to refuse a decision, if it is to be refused. */
  refuse: (type, attributes) => string | undefined = () => undefined;
  /** Tasks that wait for a poll, by kind and task list. */
  queues = new Map();
  onTask = () => {};
  #tasks = new Map();
  #timeouts = new Set<NodeJS.Timeout>();
  #skipped = 0;

  now() {
    return Date.now() / 1000 + this.#skipped;
  }

  stop() {
    this.#timeouts.forEach(clearTimeout);
  }

  open(workflowId, runId?) {
    return this.runs.find(
      ({ ids, closed }) =>
        !closed && ids.workflowId === workflowId && (runId ?? ids.runId) === ids.runId,
    );
  }

  register(kind, type) {
    if (this.types.has(typeKey(kind, type))) throw fault('TypeAlreadyExistsFault');
    this.types.add(typeKey(kind, type));
  }

  /** Why an execution cannot start, as the cause of a child's failure. */
  startRefusal(request) {
    if (!this.types.has(typeKey('Workflow', request.workflowType)))
      return 'WORKFLOW_TYPE_DOES_NOT_EXIST';
    if (this.open(request.workflowId)) return 'WORKFLOW_ALREADY_RUNNING';
    if (!request.executionStartToCloseTimeout)
      return 'DEFAULT_EXECUTION_START_TO_CLOSE_TIMEOUT_UNDEFINED';
    if (!request.taskStartToCloseTimeout) return 'DEFAULT_TASK_START_TO_CLOSE_TIMEOUT_UNDEFINED';
    if (!request.taskList) return 'DEFAULT_TASK_LIST_UNDEFINED';
    if (!request.childPolicy) return 'DEFAULT_CHILD_POLICY_UNDEFINED';
  }

  start(request, origin = {}, runId = token()) {
    const settings = { ...pick(request, SETTINGS), ...origin };
    const ids = { workflowId: request.workflowId, runId };
    const run = {
      ids,
      settings,
      events: [],
      activities: new Map(),
      timers: new Map(),
      children: new Set(),
    };
    this.runs.push(run);
    this.tell(run, 'WorkflowExecutionStarted', settings);
    this.#after(settings.executionStartToCloseTimeout, () =>
      this.stopRun(run, 'TimedOut', { timeoutType: 'START_TO_CLOSE' }),
    );
    return run;
  }

  /** Adds an event that the decider must hear of. */
  tell(run, type, attributes) {
    if (run.closed) return;
    this.#add(run, type, attributes);
    if (run.decision?.startedEventId) run.decision.isOutdated = true;
    if (!run.decision) this.#scheduleDecision(run);
  }

  stopRun(run, how, attributes) {
    if (run.closed) return;
    const { childPolicy } = run.settings;
    this.#close(run, how, { ...attributes, childPolicy });
    const cause = 'CHILD_POLICY_APPLIED';
    for (const child of [...run.children].map((id) => this.open(id)).filter(Boolean)) {
      if (childPolicy === 'TERMINATE') this.stopRun(child, 'Terminated', { cause });
      if (childPolicy === 'REQUEST_CANCEL')
        this.tell(child, 'WorkflowExecutionCancelRequested', { cause });
    }
  }

  /** Starts the next task of a list, and gives the reply to its poll. */
  take(kind, { taskList, identity }) {
    const queue = this.queues.get(`${kind} ${taskList.name}`) ?? [];
    while (queue[0]?.isOver || queue[0]?.run.closed) queue.shift();
    const task = queue.shift();
    if (!task) return undefined;
    const { run, scheduledEventId } = task;
    const startedEventId = this.#add(run, `${kind}TaskStarted`, { identity, scheduledEventId });
    const taskToken = token();
    this.#tasks.set(taskToken, Object.assign(task, { startedEventId }));
    const reply = { taskToken, startedEventId, workflowExecution: run.ids };
    if (kind === 'Decision') {
      this.#after(run.settings.taskStartToCloseTimeout, () => this.timeOutDecision(task));
      return { ...reply, workflowType: run.settings.workflowType, events: [...run.events] };
    }
    this.#limit(task, 'START_TO_CLOSE', task.startToCloseTimeout);
    this.heartbeat(task);
    return { ...reply, ...pick(task, 'activityId activityType input') };
  }

  task(taskToken) {
    const task = this.#tasks.get(taskToken);
    if (!task || task.isOver || task.run.closed)
      throw fault('UnknownResourceFault', 'Unknown task');
    return task;
  }

  heartbeat(task, details?) {
    task.details = details;
    clearTimeout(task.heart);
    task.heart = this.#limit(task, 'HEARTBEAT', task.heartbeatTimeout);
  }

  endActivity(task, how, attributes) {
    if (task.isOver) return;
    task.isOver = true;
    task.run.activities.delete(task.activityId);
    const { scheduledEventId, startedEventId = 0 } = task;
    this.tell(task.run, `ActivityTask${how}`, { ...attributes, scheduledEventId, startedEventId });
  }

  timeOutDecision(task) {
    if (task.isOver) return;
    task.isOver = true;
    task.run.decision = undefined;
    const facts = pick(task, 'scheduledEventId startedEventId');
    this.tell(task.run, 'DecisionTaskTimedOut', { ...facts, timeoutType: 'START_TO_CLOSE' });
  }

  decide(task, { decisions = [], executionContext }) {
    const { run, isOutdated } = task;
    task.isOver = true;
    const facts = { ...pick(task, 'scheduledEventId startedEventId'), executionContext };
    const decisionTaskCompletedEventId = this.#add(run, 'DecisionTaskCompleted', facts);
    for (const { decisionType, ...rest } of decisions) {
      if (run.closed) throw fault('ValidationException', 'Close must be last decision in list');
      const attributes = rest[`${lower(decisionType)}DecisionAttributes`];
      const cause = this.refuse(decisionType, attributes);
      const by = { decisionTaskCompletedEventId };
      const closing = /^(Complete|Fail|Cancel|ContinueAsNew)WorkflowExecution$/.exec(decisionType);
      if (!closing) this[lower(decisionType)](run, attributes, by, cause);
      else if (isOutdated || cause) {
        this.tell(run, `${decisionType}Failed`, { ...by, cause: cause ?? 'UNHANDLED_DECISION' });
      } else this.#finish(run, CLOSINGS[closing[1]], attributes, by);
    }
    run.decision = undefined;
    if (task.isOutdated && !run.closed) this.#scheduleDecision(run);
  }

  scheduleActivityTask(run, asked, by, cause) {
    if (!this.types.has(typeKey('Activity', asked.activityType)))
      cause ??= 'ACTIVITY_TYPE_DOES_NOT_EXIST';
    if (run.activities.has(asked.activityId)) cause ??= 'ACTIVITY_ID_ALREADY_IN_USE';
    if (run.activities.size >= 1000) cause ??= 'OPEN_ACTIVITIES_LIMIT_EXCEEDED';
    for (const key of [
      'scheduleToCloseTimeout',
      'scheduleToStartTimeout',
      'startToCloseTimeout',
      'heartbeatTimeout',
      'taskList',
    ]) {
      if (!asked[key]) cause ??= `DEFAULT_${key.replace(/[A-Z]/g, '_$&').toUpperCase()}_UNDEFINED`;
    }
    if (cause) {
      return this.tell(run, 'ScheduleActivityTaskFailed', {
        ...pick(asked, 'activityType activityId'),
        ...by,
        cause,
      });
    }
    const scheduledEventId = this.#add(run, 'ActivityTaskScheduled', { ...asked, ...by });
    const task = { ...asked, run, scheduledEventId };
    run.activities.set(asked.activityId, task);
    this.#limit(task, 'SCHEDULE_TO_CLOSE', asked.scheduleToCloseTimeout);
    this.#after(asked.scheduleToStartTimeout, () => {
      if (!task.startedEventId)
        this.endActivity(task, 'TimedOut', { timeoutType: 'SCHEDULE_TO_START' });
    });
    this.#enqueue('Activity', asked.taskList, task);
  }

  requestCancelActivityTask(run, asked, by) {
    const task = run.activities.get(asked.activityId);
    if (!task) {
      return this.tell(run, 'RequestCancelActivityTaskFailed', {
        ...asked,
        ...by,
        cause: 'ACTIVITY_ID_UNKNOWN',
      });
    }
    this.#add(run, 'ActivityTaskCancelRequested', { ...asked, ...by });
    task.cancelRequested = true;
    if (!task.startedEventId) this.endActivity(task, 'Canceled', {});
  }

  startTimer(run, asked, by, cause) {
    const { timerId, startToFireTimeout } = asked;
    if (run.timers.has(timerId)) cause ??= 'TIMER_ID_ALREADY_IN_USE';
    if (run.timers.size >= 1000) cause ??= 'OPEN_TIMERS_LIMIT_EXCEEDED';
    if (cause) return this.tell(run, 'StartTimerFailed', { timerId, cause, ...by });
    const startedEventId = this.#add(run, 'TimerStarted', { ...asked, ...by });
    const due = this.now() + Number(startToFireTimeout);
    const handle = this.#after(startToFireTimeout / TIMER_SPEED, () => {
      if (run.closed) return;
      this.#skipped += Math.max(due - this.now(), 0);
      run.timers.delete(timerId);
      this.tell(run, 'TimerFired', { timerId, startedEventId });
    });
    run.timers.set(timerId, { startedEventId, handle });
  }

  cancelTimer(run, { timerId }, by) {
    const timer = run.timers.get(timerId);
    if (!timer)
      return this.tell(run, 'CancelTimerFailed', { timerId, cause: 'TIMER_ID_UNKNOWN', ...by });
    clearTimeout(timer.handle);
    run.timers.delete(timerId);
    this.#add(run, 'TimerCanceled', { timerId, startedEventId: timer.startedEventId, ...by });
  }

  startChildWorkflowExecution(run, asked, by, cause) {
    const { workflowId, workflowType } = asked;
    cause ??= this.startRefusal(asked);
    // Only a clash of ids is found after the request has been initiated.
    const isInitiated = !cause || cause === 'WORKFLOW_ALREADY_RUNNING';
    const initiatedEventId = isInitiated
      ? this.#add(run, 'StartChildWorkflowExecutionInitiated', { ...asked, ...by })
      : 0;
    const facts = { workflowType, initiatedEventId };
    if (cause)
      return this.tell(run, 'StartChildWorkflowExecutionFailed', {
        ...facts,
        workflowId,
        cause,
        ...by,
      });
    const child = this.start(asked, {
      parentWorkflowExecution: run.ids,
      parentInitiatedEventId: initiatedEventId,
    });
    run.children.add(workflowId);
    this.tell(run, 'ChildWorkflowExecutionStarted', { ...facts, workflowExecution: child.ids });
  }

  signalExternalWorkflowExecution(run, asked, by, cause) {
    const initiatedEventId = this.#add(run, 'SignalExternalWorkflowExecutionInitiated', {
      ...asked,
      ...by,
    });
    const target = this.open(asked.workflowId);
    if (!target) cause ??= 'UNKNOWN_EXTERNAL_WORKFLOW_EXECUTION';
    if (cause) {
      const facts = { workflowId: asked.workflowId, cause, initiatedEventId, ...by };
      return this.tell(run, 'SignalExternalWorkflowExecutionFailed', facts);
    }
    this.tell(target, 'WorkflowExecutionSignaled', pick(asked, 'signalName input'));
    this.tell(run, 'ExternalWorkflowExecutionSignaled', {
      workflowExecution: target.ids,
      initiatedEventId,
    });
  }

  requestCancelExternalWorkflowExecution(run, asked, by, cause) {
    const initiatedEventId = this.#add(run, 'RequestCancelExternalWorkflowExecutionInitiated', {
      ...asked,
      ...by,
    });
    const target = this.open(asked.workflowId);
    if (!target || cause) {
      const facts = {
        ...asked,
        ...by,
        initiatedEventId,
        cause: cause ?? 'UNKNOWN_EXTERNAL_WORKFLOW_EXECUTION',
      };
      return this.tell(run, 'RequestCancelExternalWorkflowExecutionFailed', facts);
    }
    this.tell(target, 'WorkflowExecutionCancelRequested', {});
    this.tell(run, 'ExternalWorkflowExecutionCancelRequested', {
      workflowExecution: target.ids,
      initiatedEventId,
    });
  }

  #finish(run, how, asked, by) {
    if (how !== 'ContinuedAsNew') return this.#close(run, how, { ...asked, ...by });
    const workflowType = {
      name: run.settings.workflowType.name,
      version: asked.workflowTypeVersion,
    };
    const next = { ...pick(asked, SETTINGS), workflowType };
    const cause = this.startRefusal(next);
    if (cause) return this.tell(run, 'ContinueAsNewWorkflowExecutionFailed', { ...by, cause });
    const newExecutionRunId = token();
    this.#add(run, 'WorkflowExecutionContinuedAsNew', { ...next, ...by, newExecutionRunId });
    run.closed = CLOSE_STATUS[how];
    const origin = pick(run.settings, 'parentWorkflowExecution parentInitiatedEventId');
    this.start(
      { ...next, ...run.ids },
      { ...origin, continuedExecutionRunId: run.ids.runId },
      newExecutionRunId,
    );
  }

  #close(run, how, attributes) {
    this.#add(run, `WorkflowExecution${how}`, attributes);
    run.closed = CLOSE_STATUS[how];
    const { parentWorkflowExecution: ids, parentInitiatedEventId, workflowType } = run.settings;
    const parent = ids && this.open(ids.workflowId, ids.runId);
    if (!parent) return;
    parent.children.delete(run.ids.workflowId);
    this.tell(parent, `ChildWorkflowExecution${how}`, {
      ...(how !== 'Terminated' && pick(attributes, 'result reason details timeoutType')),
      workflowExecution: run.ids,
      workflowType,
      initiatedEventId: parentInitiatedEventId,
      startedEventId: parentInitiatedEventId + 1,
    });
  }

  #add(run, eventType, attributes) {
    const eventId = run.events.length + 1;
    const eventTimestamp = Math.ceil(this.now() * 1000) / 1000;
    run.events.push({
      eventId,
      eventType,
      eventTimestamp,
      [`${lower(eventType)}EventAttributes`]: attributes,
    });
    return eventId;
  }

  #scheduleDecision(run) {
    const { taskList } = run.settings;
    run.decision = { run, scheduledEventId: this.#add(run, 'DecisionTaskScheduled', { taskList }) };
    this.#enqueue('Decision', taskList, run.decision);
  }

  #enqueue(kind, { name }, task) {
    const key = `${kind} ${name}`;
    if (!this.queues.has(key)) this.queues.set(key, []);
    this.queues.get(key).push(task);
    queueMicrotask(this.onTask);
  }

  #limit(task, timeoutType, seconds) {
    return this.#after(seconds, () =>
      this.endActivity(task, 'TimedOut', { timeoutType, details: task.details }),
    );
  }

  #after(seconds, callback) {
    if (seconds === 'NONE' || seconds > 86_400) return undefined;
    const handle = setTimeout(callback, seconds * 1000);
    this.#timeouts.add(handle);
    return handle;
  }
}

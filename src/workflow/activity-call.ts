import { LazyContext } from '../promise/task.js';
import { noop } from '../promise/thenable.js';
import { startTimer } from '../promise/timer.js';
import { runActivity } from './activity.js';
import type { ActivityHost, ActivityReport, ActivityTask } from './activity.js';
import { workflowError, type WorkflowErrorCode } from './errors.js';
import type { Attributes, RunIds } from './history.js';
import { durationMs } from './requests.js';
import type { Activities } from './types.js';
import type { ValueLimit } from './values.js';

/** A limit that a call shares with the others of its key. */
export interface Lane {
  readonly key: string;
  readonly concurrency: number;
}

export interface CallRequest {
  readonly ids: RunIds;
  readonly scheduled: Attributes;
  readonly lanes: readonly Lane[];
  /** Runs the activity in place of `runActivity`. It never rejects. */
  execute?(task: ActivityTask, host: ActivityHost): Promise<ActivityReport>;
  report(ending: string, attributes: Attributes): void;
}

/** One call of an activity in this process. Its timeouts count real time, from its start. */
export class ActivityCall extends LazyContext implements ActivityHost {
  readonly activities: Activities;
  readonly limit: ValueLimit;
  state: 'queued' | 'running' | 'over' = 'queued';
  #isCancelled = false;
  #cancelTimeout: () => void = noop;
  #startedAt = 0;

  constructor(
    readonly request: CallRequest,
    options: Pick<ActivityHost, 'activities' | 'limit'>,
    private readonly onOver: (call: ActivityCall, wasRunning: boolean) => void,
  ) {
    super();
    this.activities = options.activities;
    this.limit = options.limit;
  }

  async run(): Promise<void> {
    const { ids: workflowExecution, scheduled, report, execute = runActivity } = this.request;
    const { activityId, activityType, input } = scheduled as Required<Attributes>;
    this.state = 'running';
    this.#startedAt = performance.now();
    this.#limitTime(undefined, 0);
    const task = { activityId, activityType, input, workflowExecution };
    const { ending, attributes } = await execute(task, this);
    if (!this.#end()) return;
    if (ending === 'Failed' && this.#isCancelled) report('Canceled', {});
    else report(ending, attributes);
  }

  onHeartbeat(details: string | undefined): void {
    if (this.state === 'running') this.#limitTime(details, performance.now() - this.#startedAt);
  }

  /** Aborts the activity's signal, and reports once it has stopped. */
  cancel(): void {
    this.#isCancelled = true;
    if (this.state === 'running') this.#abortWith('ERR_ACTIVITY_CANCELLED', 'was cancelled');
    else if (this.#end()) this.request.report('Canceled', {});
  }

  /** Aborts the activity's signal. What it still gives is ignored. */
  stop(): void {
    if (this.#end()) this.#abortWith('ERR_ACTIVITY_CANCELLED', 'was cancelled');
  }

  #abortWith(code: WorkflowErrorCode, why: string): void {
    const message = `The activity "${this.request.scheduled.activityType!.name}" ${why}`;
    this.abort(workflowError(code, message));
  }

  /** Sets a timer for the nearest of the timeouts. */
  #limitTime(details: string | undefined, elapsed: number): void {
    const { scheduled, report } = this.request;
    const toClose = durationMs(scheduled.startToCloseTimeout) - elapsed;
    const toHeartbeat = durationMs(scheduled.heartbeatTimeout);
    const left = Math.min(
      toClose,
      toHeartbeat,
      durationMs(scheduled.scheduleToCloseTimeout) - elapsed,
    );
    const timeoutType =
      left === toClose
        ? 'START_TO_CLOSE'
        : left === toHeartbeat
          ? 'HEARTBEAT'
          : 'SCHEDULE_TO_CLOSE';
    this.#cancelTimeout();
    this.#cancelTimeout = startTimer(Math.max(Math.ceil(left), 0), () => {
      this.#end();
      this.#abortWith('ERR_ACTIVITY_TIMEOUT', `timed out (${timeoutType})`);
      report('TimedOut', { timeoutType, details });
    });
  }

  #end(): boolean {
    const { state } = this;
    if (state === 'over') return false;
    this.state = 'over';
    this.#cancelTimeout();
    this.onOver(this, state === 'running');
    return true;
  }
}

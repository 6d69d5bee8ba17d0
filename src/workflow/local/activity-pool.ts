import { Queue } from '../../promise/queue.js';
import { LazyContext } from '../../promise/task.js';
import { noop } from '../../promise/thenable.js';
import { startTimer } from '../../promise/timer.js';
import { runActivity, type ActivityHost } from '../activity.js';
import { workflowError, type WorkflowErrorCode } from '../errors.js';
import type { Attributes, RunIds } from '../history.js';
import { durationMs } from '../requests.js';
import type { Activities } from '../types.js';
import type { ValueLimit } from '../values.js';

interface PoolOptions {
  readonly activities: Activities;
  readonly concurrency: number;
  readonly limit: ValueLimit;
}

interface CallRequest {
  readonly ids: RunIds;
  readonly scheduled: Attributes;
  report(ending: string, attributes: Attributes): void;
}

/** One call of an activity. Its timeouts count real time, from its start. */
class Call extends LazyContext implements ActivityHost {
  readonly activities: Activities;
  readonly limit: ValueLimit;
  state: 'queued' | 'running' | 'over' = 'queued';
  #cancelTimeout: () => void = noop;
  #startedAt = 0;

  constructor(
    private readonly request: CallRequest,
    options: PoolOptions,
    private readonly onOver: (wasRunning: boolean) => void,
  ) {
    super();
    this.activities = options.activities;
    this.limit = options.limit;
  }

  async run(): Promise<void> {
    const { ids: workflowExecution, scheduled, report } = this.request;
    const { activityId, activityType, input } = scheduled as Required<Attributes>;
    this.state = 'running';
    this.#startedAt = performance.now();
    this.#limitTime(undefined, 0);
    const task = { activityId, activityType, input, workflowExecution };
    const { ending, attributes } = await runActivity(task, this);
    if (this.#end()) report(ending, attributes);
  }

  onHeartbeat(details: string | undefined): void {
    if (this.state === 'running') this.#limitTime(details, performance.now() - this.#startedAt);
  }

  /** Aborts the activity's signal. What it still gives is ignored. */
  stop(code: WorkflowErrorCode, why: string): void {
    if (!this.#end()) return;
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
      this.stop('ERR_ACTIVITY_TIMEOUT', `timed out (${timeoutType})`);
      report('TimedOut', { timeoutType, details });
    });
  }

  #end(): boolean {
    const { state } = this;
    if (state === 'over') return false;
    this.state = 'over';
    this.#cancelTimeout();
    this.onOver(state === 'running');
    return true;
  }
}

/** Runs the embedded engine's activities. One that was stopped gives up its turn, even if it hangs. */
export class ActivityPool {
  /** The calls that are running or queued, and still wanted. */
  size = 0;
  readonly #options: PoolOptions;
  readonly #queue = new Queue<Call>();
  #running = 0;
  #willServe = false;

  constructor(options: PoolOptions) {
    this.#options = options;
  }

  /** Starts a call, which reports once. The function that it gives stops it without a report. */
  start(request: CallRequest): () => void {
    const call = new Call(request, this.#options, this.#onOver);
    this.size++;
    this.#queue.push(call);
    this.#serveSoon();
    return () => call.stop('ERR_ACTIVITY_CANCELLED', 'was cancelled');
  }

  readonly #onOver = (wasRunning: boolean): void => {
    this.size--;
    if (wasRunning) this.#running--;
    if (this.#queue.size) this.#serveSoon();
  };

  /** Not at once, so that stopping many calls starts none of them. */
  #serveSoon(): void {
    if (this.#willServe) return;
    this.#willServe = true;
    void Promise.resolve().then(() => {
      this.#willServe = false;
      while (this.#queue.size && this.#running < this.#options.concurrency) {
        const call = this.#queue.first!;
        this.#queue.remove();
        if (call.state === 'over') continue;
        this.#running++;
        void call.run();
      }
    });
  }
}

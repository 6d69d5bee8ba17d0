import { Queue } from '../promise/queue.js';
import { ActivityCall, type CallRequest } from './activity-call.js';
import type { Activities } from './types.js';
import type { ValueLimit } from './values.js';

interface PoolOptions {
  readonly activities: Activities;
  readonly concurrency: number;
  readonly limit: ValueLimit;
}

interface LaneState {
  running: number;
  /** The calls that this lane has held up. */
  readonly waiting: Queue<ActivityCall>;
}

/** Runs a process's activities. One that was stopped gives up its turn, even if it hangs. */
export class ActivityPool {
  /** The calls that are running or queued, and still wanted. */
  size = 0;
  readonly #options: PoolOptions;
  readonly #queue = new Queue<ActivityCall>();
  readonly #lanes = new Map<string, LaneState>();
  /** The lanes in which a call has ended, until those that wait in them have had their chance. */
  readonly #freed = new Set<string>();
  #running = 0;
  #willServe = false;

  constructor(options: PoolOptions) {
    this.#options = options;
  }

  /** Queues a call, which reports once unless it is stopped. */
  start(request: CallRequest): ActivityCall {
    const call = new ActivityCall(request, this.#options, this.#onOver);
    this.size++;
    this.#queue.push(call);
    this.#serveSoon();
    return call;
  }

  readonly #onOver = (call: ActivityCall, wasRunning: boolean): void => {
    this.size--;
    if (wasRunning) this.#running--;
    for (const { key } of call.request.lanes) {
      if (wasRunning) this.#lanes.get(key)!.running--;
      if (this.#lanes.has(key)) this.#freed.add(key);
    }
    if (this.#queue.size || this.#freed.size) this.#serveSoon();
  };

  get #hasRoom(): boolean {
    return this.#running < this.#options.concurrency;
  }

  /** Not at once, so that stopping many calls starts none of them. */
  #serveSoon(): void {
    if (this.#willServe) return;
    this.#willServe = true;
    void Promise.resolve().then(() => {
      this.#willServe = false;
      for (const key of this.#freed) this.#serveLane(key);
      while (this.#queue.size && this.#hasRoom) this.#admitFirst(this.#queue);
    });
  }

  #serveLane(key: string): void {
    const lane = this.#lanes.get(key)!;
    for (let call; (call = lane.waiting.first); this.#admitFirst(lane.waiting)) {
      if (!this.#hasRoom) return;
      if (call.state !== 'over' && this.#fullLaneOf(call) === lane) break;
    }
    this.#freed.delete(key);
    if (!lane.running && !lane.waiting.size) this.#lanes.delete(key);
  }

  #fullLaneOf({ request }: ActivityCall): LaneState | undefined {
    for (const { key, concurrency } of request.lanes) {
      const lane = this.#lanes.get(key);
      if (lane && lane.running >= concurrency) return lane;
    }
    return undefined;
  }

  /** Runs a queue's first call, or moves it to the lane that holds it up. */
  #admitFirst(queue: Queue<ActivityCall>): void {
    const call = queue.first!;
    queue.remove();
    if (call.state === 'over') return;
    const full = this.#fullLaneOf(call);
    if (full) return void full.waiting.push(call);
    this.#running++;
    for (const { key } of call.request.lanes) {
      if (!this.#lanes.has(key)) this.#lanes.set(key, { running: 0, waiting: new Queue() });
      this.#lanes.get(key)!.running++;
    }
    void call.run();
  }
}

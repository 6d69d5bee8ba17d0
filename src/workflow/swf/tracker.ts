import { raceSignal } from '../../promise/abort.js';
import { Mutex } from '../../promise/semaphore.js';
import { sleep } from '../../promise/sleep.js';
import type { ExecutionState, Tracker } from '../backend.js';
import { attributesOf, HALTED, isClosing } from '../history.js';
import type { HistoryEvent, RunIds } from '../history.js';
import type { WorkflowHistory } from '../replay/replay-workflow.js';
import { decodeFailure } from '../values.js';
import type { Connection } from './connection.js';
import { withPlainTime, type Page } from './wire.js';

/** Follows an execution by reading the new end of its history, since SWF notifies nobody. */
export class SwfTracker implements Tracker {
  readonly #reading = new Mutex();
  /** The open children, by the event that started each. */
  readonly #children = new Map<number | undefined, SwfTracker>();
  #seen = 0;
  #closing: HistoryEvent | undefined;
  #halt: unknown;

  constructor(
    private readonly connection: Connection,
    private execution: RunIds,
    private readonly pollInterval: number,
  ) {}

  state(): Promise<ExecutionState> {
    return this.#reading.run(async () => {
      await this.#catchUp();
      if (this.#closing) return { closing: this.#closing };
      return { halt: this.#halt ?? (await this.#haltOfNextChild()) };
    });
  }

  async settled(signal: AbortSignal | undefined): Promise<ExecutionState> {
    for (let wait = 20; ; wait *= 1.5) {
      const state = await raceSignal(this.state(), signal);
      if (state.closing || state.halt) return state;
      const pause = new AbortController();
      const stop = (): void => pause.abort();
      const rest = sleep(Math.min(wait, this.pollInterval), pause.signal);
      await raceSignal(raceSignal(rest, this.connection.signal, stop), signal, stop);
    }
  }

  history(): Promise<WorkflowHistory> {
    return this.#reading.run(async () => {
      await this.#catchUp();
      return { ...this.execution, events: (await this.#eventsAfter(0)).map(withPlainTime) };
    });
  }

  async #catchUp(): Promise<void> {
    while (!this.#closing) {
      const { execution } = this;
      for (const event of await this.#eventsAfter(this.#seen)) this.#read(event);
      if (execution === this.execution) return;
    }
  }

  #read(event: HistoryEvent): void {
    const { newExecutionRunId, executionContext, initiatedEventId, workflowExecution } =
      attributesOf(event);
    this.#seen = event.eventId;
    if (newExecutionRunId) {
      this.execution = { ...this.execution, runId: newExecutionRunId };
      this.#seen = 0;
      this.#children.clear();
    } else if (isClosing(event)) {
      this.#closing = event;
    } else if (event.eventType.startsWith('DecisionTask')) {
      // A task that is under way may be in the hands of mended code.
      const details = executionContext?.startsWith(HALTED) && executionContext.slice(HALTED.length);
      this.#halt = details ? decodeFailure({ details }) : undefined;
    } else if (event.eventType === 'ChildWorkflowExecutionStarted') {
      const child = new SwfTracker(this.connection, workflowExecution!, this.pollInterval);
      this.#children.set(initiatedEventId, child);
    } else if (event.eventType.startsWith('ChildWorkflow')) {
      this.#children.delete(initiatedEventId);
    }
  }

  /** Looks at one child each time, in turn, so that many children cost no more requests than one. */
  async #haltOfNextChild(): Promise<unknown> {
    const [[key, child] = []] = this.#children;
    if (!child) return undefined;
    const { halt } = await child.state();
    if (halt) return halt;
    this.#children.delete(key);
    this.#children.set(key, child);
    return undefined;
  }

  async #eventsAfter(eventId: number): Promise<HistoryEvent[]> {
    const request = {
      domain: this.connection.options.domain,
      execution: this.execution,
      reverseOrder: true,
      maximumPageSize: eventId ? 100 : 1000,
    };
    const events: HistoryEvent[] = [];
    let page: Page = {};
    do {
      const { nextPageToken } = page;
      page = await this.connection.call('GetWorkflowExecutionHistory', {
        ...request,
        nextPageToken,
      });
      events.push(...(page.events ?? []));
    } while (page.nextPageToken && (events.at(-1)?.eventId ?? Infinity) > eventId + 1);
    return events.filter((event) => event.eventId > eventId).reverse();
  }
}

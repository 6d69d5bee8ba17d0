import { callKey, formatActivityId, parseActivityId } from '../activity.js';
import type { RunIds } from '../history.js';
import type { Command, Kind } from './command.js';

/** One call of an activity, a timer or a child. Its attempts share it. */
export interface Call {
  /** Its place among the calls that the code has made. A change of the code can shift it. */
  readonly place: number;
  /** What it is known by, from the moment at which it is sent or found in the history. */
  id?: string;
}

/** The id of the call that a recorded attempt belongs to. */
export const callIdOf = (kind: Kind, recordedId: string): string =>
  kind === 'activity' ? parseActivityId(recordedId).call : recordedId;

/**
 * Gives each call an identity that no other call of the run has. One that is in the history keeps
 * the recorded identity whatever the code has become, since its idempotency key follows from it.
 */
export class CallIds {
  readonly #run: RunIds;
  readonly #highest = { activity: 0, timer: 0 };
  readonly #children = new Set<string>();
  #calls = 0;

  constructor(run: RunIds) {
    this.#run = run;
  }

  newCall(): Call {
    return { place: ++this.#calls };
  }

  /** The id under which a command goes out. */
  assign({ kind, call, attempt, id, attributes }: Command): string {
    if (!call) return id;
    call.id ??= this.#unusedId(kind, call.place);
    if (kind !== 'activity') return call.id;
    const { heartbeatTimeout } = attributes;
    return formatActivityId({ call: call.id, attempt, heartbeatTimeout });
  }

  /** Notes that the history has this id, and makes it the call's. */
  adopt(kind: Kind, recordedId: string, call?: Call): void {
    const id = callIdOf(kind, recordedId);
    if (kind === 'child') this.#children.add(id);
    // swfp's ids are names, and the pauses have ids of their own.
    else if (kind === 'signal' || !Number.isSafeInteger(Number(id))) return;
    else this.#highest[kind] = Math.max(this.#highest[kind], Number(id));
    if (call) call.id = id;
  }

  /** Whether a call of an activity or a child has this id already. */
  isTaken(kind: Kind, id: string): boolean {
    return kind === 'activity' ? Number(id) <= this.#highest.activity : this.#children.has(id);
  }

  #unusedId(kind: Kind, place: number): string {
    if (kind === 'activity' || kind === 'timer') {
      return String((this.#highest[kind] = Math.max(place, this.#highest[kind] + 1)));
    }
    let id = callKey(this.#run, String(place));
    while (this.#children.has(id)) id = callKey(this.#run, id);
    this.#children.add(id);
    return id;
  }
}

/** Whether a recorded id is that of this very attempt, as far as that can be told. */
export function isSameAttempt({ kind, call, attempt }: Command, recordedId: string): boolean {
  if (kind !== 'activity') return true;
  const recorded = parseActivityId(recordedId);
  return recorded.attempt === attempt && (call?.id ?? recorded.call) === recorded.call;
}

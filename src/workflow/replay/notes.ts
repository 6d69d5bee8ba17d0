import { DECIDED } from '../history.js';

const WITH_NOTES = `${DECIDED}:notes:`;

interface Noted {
  /** The patches whose new branch was taken. Code that does not ask for one of them is too old. */
  patches?: string[];
  /** The patches that were passed after they had been retired. */
  retired?: string[];
  /** Whether continuing as new was done within this run, for lack of room for its signals. */
  staysInRun?: boolean;
}

/** Whether an `executionContext` is that of a task which this engine decided, as opposed to swfp. */
export const isOurs = (context: string | undefined): boolean =>
  context === DECIDED || context?.startsWith(WITH_NOTES) === true;

/**
 * The choices that a task makes and a replay must repeat. They are in the task's `executionContext`,
 * which a replay reads before it runs the task.
 */
export class Notes {
  readonly #answers = new Map<string, boolean>();
  #noted: Noted = {};
  #isReplay = false;
  #missingPatch: string | undefined;

  /** The `executionContext` to record for the task. */
  get context(): string {
    return Object.keys(this.#noted).length ? WITH_NOTES + JSON.stringify(this.#noted) : DECIDED;
  }

  /** Begins a task: a recorded one, or with `undefined` a new one. */
  begin(context: string | undefined): void {
    this.#isReplay = context !== undefined;
    this.#noted = context?.startsWith(WITH_NOTES)
      ? JSON.parse(context.slice(WITH_NOTES.length))
      : {};
  }

  patched(name: string, isRetired: boolean): boolean {
    const noted = this.#noted;
    if (!this.#answers.has(name)) {
      if (!this.#isReplay) (noted[isRetired ? 'retired' : 'patches'] ??= []).push(name);
      this.#answers.set(name, !!(noted.patches?.includes(name) || noted.retired?.includes(name)));
    }
    const answer = this.#answers.get(name)!;
    if (isRetired && !answer) this.#missingPatch ??= name;
    return answer;
  }

  /** Whether continuing as new stays within this run. Only a new task asks `isNeeded`. */
  staysInRun(isNeeded: () => boolean): boolean {
    if (!this.#isReplay && isNeeded()) this.#noted.staysInRun = true;
    return this.#noted.staysInRun === true;
  }

  /** For a new call of the workflow, which takes every patch afresh. */
  forgetPatches(): void {
    this.#answers.clear();
  }

  /** How the code and the history disagree about a patch, if they do. */
  get disagreement(): { recorded: string; asked: string } | undefined {
    if (this.#missingPatch !== undefined) {
      return { recorded: `no patch "${this.#missingPatch}"`, asked: 'has retired its old branch' };
    }
    const skipped = this.#noted.patches?.find((name) => !this.#answers.get(name));
    if (skipped === undefined) return undefined;
    return { recorded: `the patch "${skipped}"`, asked: 'does not take it' };
  }
}

import { trim } from './text.js';
import type { VCardParams } from './types.js';

/** Some values of a parameter, and the parameters without them. */
export interface Taken {
  readonly values: readonly string[];
  readonly rest: Params;
}

/** Which values of a parameter to take: those that match, and at most `count` of them. */
export interface Wanted {
  readonly name: string;
  readonly pattern?: RegExp;
  readonly count?: number;
}

/**
 * The parameters of a line, by upper-case name. A book repeats a few sets of them many times, so
 * they never change, and what is worked out from them is remembered.
 */
export class Params {
  private readonly takings = new Map<Wanted, Taken>();
  private typeList: readonly string[] | undefined;

  constructor(readonly all: ReadonlyMap<string, readonly string[]>) {}

  /** The types in lower case, each once. */
  get types(): readonly string[] {
    if (this.typeList) return this.typeList;
    const written = (this.all.get('TYPE') ?? []).flatMap((value) => value.toLowerCase().split(','));
    return (this.typeList = [...new Set(written.map(trim).filter(Boolean))]);
  }

  take(wanted: Wanted): Taken {
    let taken = this.takings.get(wanted);
    if (!taken) this.takings.set(wanted, (taken = this.split(wanted)));
    return taken;
  }

  toRecord(): VCardParams {
    const entries = [...this.all].map(([name, all]) => [
      name,
      all.length === 1 ? all[0] : [...all],
    ]);
    return Object.fromEntries(entries) as VCardParams;
  }

  private split({ name, pattern, count = Infinity }: Wanted): Taken {
    const values: string[] = [];
    const left: string[] = [];
    for (const value of this.all.get(name) ?? []) {
      (values.length < count && (pattern?.test(value) ?? true) ? values : left).push(value);
    }
    if (values.length === 0) return { values, rest: this };
    const rest = new Map(this.all);
    if (left.length > 0) rest.set(name, left);
    else rest.delete(name);
    return { values, rest: new Params(rest) };
  }
}

import { invalidArgument } from '../core/checks/check.js';

/** A member's answer to `requestAll`. */
export interface MemberValue<T> {
  /** The member's id. */
  readonly clusterId: number;
  /** Tells an answer from a failure. */
  readonly ok: true;
  /** What its handler returned. */
  readonly value: T;
}

/** Why a member gave no answer to `requestAll`. */
export interface MemberError {
  /** The member's id. */
  readonly clusterId: number;
  /** Tells an answer from a failure. */
  readonly ok: false;
  /** What its handler threw, or a `SundryError` such as `ERR_TIMEOUT`. */
  readonly error: Error;
}

/** How a request ended at one member. */
export type MemberResult<T> = MemberValue<T> | MemberError;

/** A result for each member, in the order of their ids. */
export class ResultCollection<T> implements Iterable<MemberResult<T>> {
  /** Every result. */
  readonly results: readonly MemberResult<T>[];

  /** Wraps a list of results. */
  constructor(results: readonly MemberResult<T>[]) {
    this.results = results;
  }

  /** The answers of the members that gave one. */
  values(): T[] {
    return this.results.flatMap((result) => (result.ok ? [result.value] : []));
  }

  /** The members that gave no answer, and why. */
  errors(): MemberError[] {
    return this.results.filter((result) => !result.ok);
  }

  /** Whether every member answered. */
  allOk(): boolean {
    return this.results.every((result) => result.ok);
  }

  /** The sum of the answers, or of a number picked from each. Failures add nothing. */
  sum(pick?: (value: T) => number): number {
    return this.values().reduce((total, value) => {
      const term = pick ? pick(value) : value;
      if (typeof term === 'number') return total + term;
      throw invalidArgument('sum', 'each answer must be a number', term);
    }, 0);
  }

  /** Iterates the results. */
  [Symbol.iterator](): Iterator<MemberResult<T>> {
    return this.results[Symbol.iterator]();
  }
}

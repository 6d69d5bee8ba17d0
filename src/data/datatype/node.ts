import { showValue } from '../../core/checks/check.js';
import { badInput } from '../../core/errors/common.js';
import { pathOf, type Place } from '../path.js';
import type { DatatypeIssue, Descriptor } from './descriptor.js';
import type { Loss, LossMemo } from './loss.js';
import type { Reader } from './reader.js';
import type { Writer } from './writer.js';

/** Gives generated code a name for a value, so that no user's text has to become code. */
export type Refer = (value: unknown) => string;

/** The working form of one descriptor. Its functions do not use `this`. */
export interface Node<Value = unknown> {
  /** What it accepts, in words that follow "must be". */
  expected: string;
  test(value: unknown): boolean;
  /** Writes a value that passed the test, as one byte or more. */
  write(writer: Writer, value: Value): void;
  read(reader: Reader): Value;
  /** The nearest valid value. It may give anything invalid where it finds none. */
  convert(value: unknown): unknown;
  /** The value to use when there is none. */
  initial(): unknown;
  /** Reports the faults of a failed value's parts, and says whether its own kind and size are right. */
  explain?(value: unknown, place: Place, issues: DatatypeIssue[]): boolean;
  /** How badly a value fits, judged without going into its parts. Infinity for another kind. */
  distance?(value: unknown): number;
  /** What `write` leaves out of a valid value. */
  loss?(value: Value, memo: LossMemo): Loss;
  /** An object's properties that can tell the members of a union apart. */
  tags?: ReadonlyMap<string, Node>;
  /** Whether it can tell the members of a union apart. */
  isTag?: boolean;
  /** Whether `convert` must see valid values too, to fill in the defaults of their parts. */
  hasParts?: boolean;
  /** Whether its bounds lie outside what its type can hold. */
  isImpossible?: boolean;
  /** Set from the descriptor. */
  optional?: boolean;
  /** The test as an expression about `x`. */
  source?(x: string, refer: Refer): string;
  /** An object literal with faster forms of `test`, `write` and `read`. */
  compiled?(refer: Refer): string;
}

/** Makes the node of a descriptor's part, which is found under `keys`. */
export type BuildPart = (descriptor: unknown, ...keys: (string | number)[]) => Node;

/** A built-in or custom datatype: the options that it takes, and how to make its node. */
export type Kind = readonly [
  options: string,
  build: (descriptor: Descriptor, part: BuildPart) => Node,
];

/** Issues past this number are not listed. */
const MAX_ISSUES = 100;

export function report(issues: DatatypeIssue[], place: Place, message: string): void {
  if (issues.length < MAX_ISSUES) issues.push({ path: pathOf(place), message });
}

export function findIssues(
  node: Node,
  value: unknown,
  place: Place,
  issues: DatatypeIssue[],
): void {
  if (issues.length >= MAX_ISSUES || node.test(value) || node.explain?.(value, place, issues)) {
    return;
  }
  // A string may be a password, and issues get logged and sent to clients.
  const got = typeof value === 'string' ? `a string of length ${value.length}` : showValue(value);
  report(issues, place, `must be ${node.expected}, got ${got}`);
}

export function coerce(node: Node, value: unknown): unknown {
  if (value === undefined) return node.initial();
  if (!node.hasParts && node.test(value)) return value;
  const converted = node.convert(value);
  return converted !== undefined && node.test(converted) ? converted : node.initial();
}

/** The words for a range: " from 1 to 5", " of 1 or more", " of at most 5" or nothing. */
export function rangeWords(min: unknown, max: unknown): string {
  if (min === undefined) return max === undefined ? '' : ` of at most ${max}`;
  return max === undefined ? ` of ${min} or more` : ` from ${min} to ${max}`;
}

/** The bounds on a length, and their words. */
export function lengthBounds(
  { minLength, maxLength }: Descriptor,
  cap = Infinity,
): [min: number, max: number, words: string] {
  const max = Math.min(maxLength ?? cap, cap);
  const words = rangeWords(minLength, max < Infinity ? max : undefined);
  return [minLength ?? 0, max, words && ` with a length${words}`];
}

export const lengthSource = (x: string, min: number, max: number): string =>
  (min > 0 ? `&&${x}.length>=${min}` : '') + (max < Infinity ? `&&${x}.length<=${max}` : '');

export function notEncodable(what: string): never {
  throw badInput('ERR_NOT_ENCODABLE', `Datatype: ${what} has no binary form`);
}

import { badInput } from '../../core/errors/common.js';
import type { Place } from '../path.js';
import type { Reader } from './binary/reader.js';
import type { Writer } from './binary/writer.js';
import type { IssueCode } from './descriptor.js';
import type { Findings } from './issues.js';
import type { Loss, LossMemo } from './kinds/loss.js';
import type { Linked } from './link.js';
import type { Rule } from './rules.js';

/** Gives generated code a name for a value, so that no user's text has to become code. */
export type Refer = (value: unknown) => string;

/** What each union has made of each object in one conversion. */
export type ConvertMemo = Map<object, Map<unknown, unknown>>;

/** The working form of one descriptor. Its functions do not use `this`. */
export interface Node<Value = unknown> {
  /** What it accepts, in words that follow "must be". */
  expected: string;
  test(value: unknown): boolean;
  /** Writes a value that passed the test, as one byte or more. */
  write(writer: Writer, value: Value): void;
  read(reader: Reader): Value;
  /**
   * Reads text and fills defaults, and gives back as it came whatever it cannot read exactly.
   * A node that never changes a value has none.
   */
  convert?(value: unknown, memo?: ConvertMemo): unknown;
  /** An example of the text that `convert` reads. */
  textForm?: string;
  /** The nearest valid value. It may give anything invalid where it finds none. */
  repair(value: unknown): unknown;
  /** The value to use when there is none. */
  initial(): unknown;
  /** Reports the faults of a failed value's parts, and says whether its own kind and size are right. */
  explain?(value: unknown, place: Place, findings: Findings): boolean;
  /** The code for a failed value, unless it is of another type. */
  fault?(value: unknown): IssueCode | undefined;
  /** How badly a value fits, judged without going into its parts. Infinity for another kind. */
  distance?(value: unknown): number;
  /** What `write` leaves out of a valid value. */
  loss?(value: Value, memo: LossMemo): Loss;
  /** An object's properties that can tell the members of a union apart. */
  tags?: ReadonlyMap<string, Node>;
  /** The values of an enum or literal, which can tell the members of a union apart. */
  choices?: readonly unknown[];
  /** Whether `repair` must see valid values too, to fill in the defaults of their parts. */
  hasParts?: boolean;
  /** Whether its bounds lie outside what its type can hold. */
  isImpossible?: boolean;
  /** Set from the descriptor. */
  optional?: boolean;
  /** The descriptor that it was made from. The node of a body has none. */
  descriptor?: Linked;
  /** The test as an expression about `x`. */
  source?(x: string, refer: Refer): string;
  /** How many tests that expression holds, if more than one. */
  weight?: number;
  /** An object literal with faster forms of `test`, `convert`, `write` and `read`. */
  compiled?(refer: Refer): string;
}

/** Makes the node of a descriptor's part, which is found under `keys`. */
export type BuildPart = (descriptor: Linked, ...keys: (string | number)[]) => Node;

/** What a kind is given to make its node with. */
export interface Tools {
  readonly part: BuildPart;
  /** Wraps a function that goes one level deeper into a value, under the limit on depth. */
  deeper<Fn extends (...args: never[]) => unknown>(step: Fn): Fn;
  /** Refuses one of the descriptor's options. */
  refuse(option: string, problem: string): never;
}

/** A built-in datatype: the options that it takes, how to make its node, and its further rules. */
export type Kind = readonly [
  options: string,
  build: (descriptor: Linked, tools: Tools) => Node,
  rules?: (descriptor: Linked) => Rule[],
];

export const convertBy = (node: Node, value: unknown, memo?: ConvertMemo): unknown =>
  node.convert ? node.convert(value, memo) : value;

export function coerce(node: Node, value: unknown): unknown {
  if (value === undefined) return node.initial();
  if (!node.hasParts && node.test(value)) return value;
  const repaired = node.repair(value);
  return repaired !== undefined && node.test(repaired) ? repaired : node.initial();
}

/** The words for a range: " from 1 to 5", " of 1 or more", " of at most 5" or nothing. */
export function rangeWords(min: unknown, max: unknown): string {
  if (min === undefined) return max === undefined ? '' : ` of at most ${max}`;
  return max === undefined ? ` of ${min} or more` : ` from ${min} to ${max}`;
}

/** The bounds on a length, and their words. */
export function lengthBounds(
  { minLength, maxLength }: Linked,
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

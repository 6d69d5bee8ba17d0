import { parseArgs, type ParseArgsConfig } from 'node:util';
import { messageOf } from '../core/errors/causes.js';
import { badInput } from '../core/errors/common.js';
import { SundryError } from '../core/errors/sundry-error.js';

/** What each file in ./commands exports. */
export interface Command {
  /** The text of `sundrykit NAME --help`. */
  readonly usage: string;
  /** Does the work. It may give an exit code; by default that is 0. */
  run(args: string[]): Promise<number | void>;
}

export const USAGE_ERROR = 'ERR_USAGE';

/** A wrong argument. The command line prints it as one line, and exits with code 2. */
export function usageError(message: string): SundryError {
  return badInput(USAGE_ERROR, message);
}

type Flags = NonNullable<ParseArgsConfig['options']>;
type Parsed<F extends Flags> = ReturnType<typeof parseArgs<{ options: F; allowPositionals: true }>>;

/** Reads flags, and at most `maxPositionals` other arguments. Anything else is a usage error. */
export function readArguments<const F extends Flags>(
  args: string[],
  { flags, maxPositionals = 0 }: { flags: F; maxPositionals?: number },
): Parsed<F> {
  let parsed: Parsed<F>;
  try {
    parsed = parseArgs({ args, options: flags, allowPositionals: true });
  } catch (error) {
    // Node adds advice after the first sentence.
    throw usageError(messageOf(error).split(/\.\s/)[0]);
  }
  const surplus = parsed.positionals[maxPositionals];
  if (surplus !== undefined) throw usageError(`Unexpected argument '${surplus}'`);
  return parsed;
}

/** A flag's value as a whole number, or undefined where the flag is absent. */
export function wholeNumberFlag(
  flag: string,
  text: string | undefined,
  min = 0,
): number | undefined {
  if (text === undefined) return undefined;
  if (/^\d+$/.test(text) && Number.isSafeInteger(Number(text)) && Number(text) >= min) {
    return Number(text);
  }
  throw usageError(`--${flag} must be a whole number, ${min} or more, got '${text}'`);
}

import { SundryError } from '../errors/sundry-error.js';

/** Arguments by name, as in `checkPositive('normal', { sd })`. */
type Named = Readonly<Record<string, unknown>>;

/** A short rendering of a value for a message. It shows nothing of an object's content. */
export function showValue(value: unknown): string {
  if (typeof value === 'string') {
    return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
  }
  if (Object(value) === value) return `[${(value as object).constructor?.name ?? 'Object'}]`;
  return String(value);
}

/** The error for a refused argument: "normal: sd must be a positive number, got -1". */
export function invalidArgument(action: string, rule: string, value: unknown): SundryError {
  return new SundryError('ERR_INVALID_ARGUMENT', `${action}: ${rule}, got ${showValue(value)}`, {
    status: 'INVALID_ARGUMENT',
  });
}

/** Makes a check of named arguments from a test and the words for what it accepts. */
export function checker(
  expected: string,
  accepts: (value: number) => boolean,
  type = 'number',
): (action: string, values: Named) => void {
  return (action, values) => {
    for (const name in values) {
      const value = values[name];
      if (typeof value !== type || !accepts(value as number)) {
        throw invalidArgument(action, `${name} must be ${expected}`, value);
      }
    }
  };
}

export const checkFinite = /* @__PURE__ */ checker('a finite number', (x) => Number.isFinite(x));

export const checkPositive = /* @__PURE__ */ checker(
  'a finite number above 0',
  (x) => x > 0 && x < Infinity,
);

export const checkNonNegative = /* @__PURE__ */ checker(
  'a finite number, 0 or more',
  (x) => x >= 0 && x < Infinity,
);

export const checkProbability = /* @__PURE__ */ checker(
  'a number from 0 to 1',
  (x) => x >= 0 && x <= 1,
);

export const checkCount = /* @__PURE__ */ checker(
  'a whole number, 0 or more',
  (x) => Number.isSafeInteger(x) && x >= 0,
);

/** For concurrency and size limits, which `Infinity` turns off. */
export const checkLimit = /* @__PURE__ */ checker(
  'a whole number above 0, or Infinity',
  (x) => x > 0 && Math.floor(x) === x,
);

/** For waits in milliseconds, which may be `Infinity`. */
export const checkDuration = /* @__PURE__ */ checker('0 or more milliseconds', (x) => x >= 0);

export const checkFunction = /* @__PURE__ */ checker('a function', () => true, 'function');

export const checkString = /* @__PURE__ */ checker('a string', () => true, 'string');

export function checkOneOf(action: string, values: Named, choices: readonly unknown[]): void {
  for (const name in values) {
    if (!choices.includes(values[name])) {
      throw invalidArgument(action, `${name} must be one of ${choices.join(', ')}`, values[name]);
    }
  }
}

/** Refuses a bare value or signal where options belong: `retry(task, 5)` would use the defaults. */
export function checkOptionsObject(action: string, options: unknown, example: string): void {
  if (typeof options !== 'object' || !options || 'throwIfAborted' in options) {
    throw invalidArgument(action, `expected options such as { ${example} }`, options);
  }
}

/** Refuses options under the names that another library gives them, and says ours. */
export function checkRenamed(
  action: string,
  options: object,
  ourNames: Readonly<Record<string, string>>,
): void {
  for (const name in options) {
    const value = Object.hasOwn(ourNames, name) ? (options as Named)[name] : undefined;
    if (value !== undefined) {
      throw invalidArgument(action, `the option ${name} is called ${ourNames[name]}`, value);
    }
  }
}

/** By the name of one of our options, what other libraries call it, with spaces between. */
export type PeerNames = Readonly<Record<string, string>>;

/** Refuses another library's name for an option, unless ours is given too, as a wider object may do. */
export function checkPeerNames(action: string, options: object, names?: PeerNames): void {
  for (const name in options) {
    for (const ours in names) {
      const value = (options as Named)[name];
      if (
        value != null &&
        (options as Named)[ours] == null &&
        ` ${names[ours]} `.includes(` ${name} `)
      ) {
        throw invalidArgument(action, `expected ${ours} in place of ${name}`, value);
      }
    }
  }
}

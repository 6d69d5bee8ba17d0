import { inspect } from 'node:util';
import { limitExceeded } from '../core/checks/limit.js';
import { isError } from '../core/values/kind.js';
import { workflowError } from './errors.js';
import { UNSTORABLE, type Attributes } from './history.js';
import { Packer, unpack } from './tagged-json.js';

const TAGGED = 'sundrykit:1:value:';
const THROWN = 'sundrykit:1:thrown:';
const MAX_REASON = 256;

/** The most characters of a stored value, and the option that raises that, if one does. */
export interface ValueLimit {
  readonly length: number;
  readonly option?: string;
}

export const SWF_VALUE_LIMIT: ValueLimit = { length: 32_768 };

export function checkLength(what: string, text: string, { length, option }: ValueLimit): string {
  if (text.length <= length) return text;
  const size = `its length of ${text.length} characters`;
  if (option) throw limitExceeded(what, { what: size, option, limit: length });
  const message = `${what}: ${size} is over SWF's limit of ${length}; store it elsewhere and pass a key`;
  throw workflowError('ERR_LIMIT_EXCEEDED', message, { limit: length });
}

/** A value as text: plain JSON where that is exact, so that other SWF programs can read it. */
export function encodeValue(what: string, value: unknown, limit: ValueLimit): string | undefined {
  if (value === undefined) return undefined;
  const packer = new Packer(what);
  const packed = packer.pack(value);
  const text = packer.needsTags ? TAGGED + JSON.stringify(packed) : JSON.stringify(value);
  return checkLength(what, text, limit);
}

/** Like {@link encodeValue}, where the lack of a text would mean something else than `undefined`. */
export const encodeAnyValue = (what: string, value: unknown, limit: ValueLimit): string =>
  encodeValue(what, value, limit) ?? TAGGED + JSON.stringify(new Packer(what).pack(undefined));

/** Reads {@link encodeValue}'s text. What is not JSON is a string, as swfp wrote those. */
export function decodeValue(text: string | undefined): unknown {
  if (text === undefined) return undefined;
  try {
    return text.startsWith(TAGGED)
      ? unpack(JSON.parse(text.slice(TAGGED.length)))
      : JSON.parse(text);
  } catch {
    return text;
  }
}

/** The start of a text, without half a surrogate pair at its end. */
export const cut = (text: string, length: number): string =>
  text.length <= length ? text : text.slice(0, length).replace(/[\ud800-\udbff]$/, '');

function thrownText(thrown: unknown): string {
  const stack = isError(thrown) ? cut(String(thrown.stack), 2000) : undefined;
  return THROWN + JSON.stringify({ value: new Packer('the error').pack(thrown), stack });
}

/** What was thrown, as SWF's reason and details. It never fails: what does not fit is cut. */
export function encodeFailure(
  thrown: unknown,
  limit: ValueLimit,
): { reason: string; details: string } {
  const { name, code } = Object(thrown) as { name?: unknown; code?: unknown };
  const reason = cut(typeof name === 'string' ? name : 'Error', MAX_REASON);
  try {
    return { reason, details: checkLength('the error', thrownText(thrown), limit) };
  } catch {
    const message = isError(thrown) ? String(thrown.message) : inspect(thrown);
    const summary = new Error(cut(message, 2000));
    Object.assign(summary, { name: reason }, typeof code === 'string' && { code: cut(code, 100) });
    return { reason, details: thrownText(summary) };
  }
}

/** How work that has given a value ends: with its text, or with why that cannot be stored. */
export function encodeResult(
  what: string,
  value: unknown,
  limit: ValueLimit,
): { readonly ending: 'Completed' | 'Failed'; readonly attributes: Attributes } {
  try {
    return { ending: 'Completed', attributes: { result: encodeValue(what, value, limit) } };
  } catch (error) {
    return { ending: 'Failed', attributes: { ...encodeFailure(error, limit), reason: UNSTORABLE } };
  }
}

/** Reads {@link encodeFailure}'s text, or swfp's: the error's name and its message. */
export function decodeFailure({ reason, details = '' }: Attributes): unknown {
  if (details.startsWith(THROWN)) {
    try {
      const { value, stack } = JSON.parse(details.slice(THROWN.length)) as Record<string, unknown>;
      const thrown = unpack(value);
      return isError(thrown) ? Object.assign(thrown, { stack }) : thrown;
    } catch {
      // Not ours after all, so it is a message.
    }
  }
  const error = new Error(details || reason || 'It failed, and gave no reason');
  return reason && details && reason !== details ? Object.assign(error, { name: reason }) : error;
}

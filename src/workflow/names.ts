import { checkFunction, invalidArgument } from '../core/checks/check.js';
import { getOwn, isRecord } from '../core/values/record.js';
import { workflowError } from './errors.js';
import type { TypeName } from './history.js';

const DEFAULT_VERSION = '1.0';
export const ANY_NAME = '*';

/** SWF's rule for ids and names. Both engines keep it, so that what runs on one runs on the other. */
export function checkName(action: string, values: Record<string, unknown>, max = 256): void {
  for (const [key, value] of Object.entries(values)) {
    const fits = typeof value === 'string' && value.length > 0 && value.length <= max;
    if (fits && value !== 'arn' && !/[:/|\p{Cc}]|^\s|\s$/u.test(value)) continue;
    const rule = `${key} must be 1 to ${max} characters, without : / | controls or outer spaces, and not "arn"`;
    throw invalidArgument(action, rule, value);
  }
}

/** Timers, signals and patches may have any name that fits, except the engine's own. */
export function checkLabel(action: string, name: unknown): void {
  if (typeof name !== 'string' || name === '' || name.length > 256) {
    throw invalidArgument(action, 'name must be a string of 1 to 256 characters', name);
  }
  if (name.startsWith('sundrykit.')) {
    throw invalidArgument(action, 'names that begin with "sundrykit." are reserved', name);
  }
}

/** Reads `name`, `name@version` or `{ name, version }`. */
export function toTypeName(
  action: string,
  type: string | { name: string; version?: string },
): TypeName {
  const [, base, suffix] = (typeof type === 'string' && /^(.+)@(.+)$/.exec(type)) || [];
  const { name, version = DEFAULT_VERSION } = isRecord(type)
    ? type
    : { name: base ?? type, version: suffix };
  checkName(action, { name });
  checkName(action, { version }, 64);
  return { name, version };
}

export function checkFunctions(action: string, key: string, functions: unknown): void {
  if (!isRecord(functions)) {
    throw invalidArgument(action, `${key} must be an object of functions`, functions);
  }
  for (const [name, value] of Object.entries(functions)) {
    checkFunction(action, { [`${key}.${name}`]: value });
  }
}

/**
 * The function for a type: that of its version, else the one for any version, else for any name.
 * A bare name stands for the default version alone, or a rollback would run old code on newer input.
 */
export function findFunction<F>(
  functions: Readonly<Record<string, F>>,
  { name, version }: TypeName,
): F | undefined {
  return (
    getOwn(functions, `${name}@${version}`) ??
    (version === DEFAULT_VERSION ? getOwn(functions, name) : undefined) ??
    getOwn(functions, `${name}@${ANY_NAME}`) ??
    getOwn(functions, ANY_NAME)
  );
}

/** The error for a type that has no function. It lists the names that there are. */
export function unknownFunction(
  kind: 'activity' | 'workflow',
  functions: object,
  type: TypeName,
): Error {
  const names = Object.keys(functions).filter((name) => !name.startsWith('sundrykit.'));
  const known = names.slice(0, 30).join(', ') || 'none';
  return workflowError(
    kind === 'activity' ? 'ERR_UNKNOWN_ACTIVITY' : 'ERR_UNKNOWN_WORKFLOW',
    `There is no ${kind} "${type.name}" (version ${type.version}); known are: ${known}`,
    { ...type },
  );
}

/** Like {@link findFunction}, but it throws where there is none. */
export function requireFunction<F>(
  kind: 'activity' | 'workflow',
  functions: Readonly<Record<string, F>>,
  type: TypeName,
): F {
  const found = findFunction(functions, type);
  if (found) return found;
  throw unknownFunction(kind, functions, type);
}

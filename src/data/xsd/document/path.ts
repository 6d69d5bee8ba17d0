import { checkString } from '../../../core/checks/check.js';
import { badInput } from '../../../core/errors/common.js';
import type { SundryError } from '../../../core/errors/sundry-error.js';
import type { Field } from '../model/model.js';

export interface Step {
  readonly key: string;
  /** From 0. Absent where the path gives none. */
  readonly index?: number;
}

/** A step as text. It has an index if its field can repeat, or if it is not the first. */
export const stepOf = (key: string, index: number, field: Field | undefined): string =>
  index > 0 || (field && field.max > 1) ? `${key}[${index + 1}]` : key;

export const invalidPath = (action: string, path: string, reason: string): SundryError =>
  badInput('ERR_INVALID_PATH', `${action}: ${path} ${reason}`, { path });

/** Reads `A/B[2]/@c`, with or without a slash at its start. */
export function parsePath(action: string, path: string): Step[] {
  checkString(action, { path });
  const step = /\/?((?:@?\{[^}]*\})?[^/[\]]+)(?:\[([1-9]\d*)\])?(?=\/|$)/y;
  const steps = [];
  while (step.lastIndex < path.length && path !== '/') {
    const found = step.exec(path);
    if (!found)
      throw invalidPath(action, path, 'is not a path such as /A/B[1]/@c, with indexes from 1');
    steps.push({ key: found[1], index: found[2] ? +found[2] - 1 : undefined });
  }
  return steps;
}

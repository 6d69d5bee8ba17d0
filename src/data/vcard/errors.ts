import { badInput } from '../../core/errors/common.js';
import type { SundryError } from '../../core/errors/sundry-error.js';

/** `text` is what the error costs, for a caller who wants it back. */
export function invalidVCard(line: number, problem: string, text?: string): SundryError {
  const details = text === undefined ? { line } : { line, text };
  return badInput('ERR_INVALID_VCARD', `parseVCards: line ${line}: ${problem}`, details);
}

export function badByte(line: number, encoding: string): SundryError {
  const message = `parseVCards: line ${line}: a byte that is not valid ${encoding} is read as U+FFFD`;
  return badInput('ERR_INVALID_TEXT', message, { line, encoding });
}

import { badInput } from '../../core/errors/common.js';
import type { SundryError } from '../../core/errors/sundry-error.js';

export function invalidVCard(line: number, problem: string): SundryError {
  return badInput('ERR_INVALID_VCARD', `parseVCards: line ${line}: ${problem}`, { line });
}

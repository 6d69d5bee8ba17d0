import { badInput } from '../../core/errors/common.js';
import { SundryError } from '../../core/errors/sundry-error.js';

export function invalidVCard(line: number, problem: string): SundryError {
  return badInput('ERR_INVALID_VCARD', `parseVCards: line ${line}: ${problem}`, { line });
}

/** Runs the reading of one line. With a list of `faults`, its error goes there and is not thrown. */
export function tryLine(faults: SundryError[] | undefined, read: () => void): void {
  try {
    read();
  } catch (error) {
    if (!faults || !(error instanceof SundryError)) throw error;
    faults.push(error);
  }
}

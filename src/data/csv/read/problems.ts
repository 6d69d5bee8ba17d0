import { badInput } from '../../../core/errors/common.js';
import type { ErrorCode, SundryError } from '../../../core/errors/sundry-error.js';
import type { Settings } from './settings.js';

const MOST_LISTED = 100;

/** Something that is wrong on a line. */
export interface Problem {
  readonly line: number;
  readonly message: string;
  /** @defaultValue 'ERR_INVALID_CSV' */
  readonly code?: ErrorCode;
  readonly details?: Record<string, unknown>;
}

/** Lists, hands on or throws the problems of one file, as its options say. */
export class Problems {
  readonly listed: SundryError[] = [];
  count = 0;

  constructor(private readonly settings: Settings) {}

  errorOf({ line, message, code = 'ERR_INVALID_CSV', details }: Problem): SundryError {
    return badInput(code, `${this.settings.action}: line ${line}: ${message}`, {
      line,
      ...details,
    });
  }

  /** For a problem that loses nothing. */
  report(problem: Problem): void {
    const { strict, onError } = this.settings;
    if (strict) throw this.errorOf(problem);
    const isListed = ++this.count <= MOST_LISTED;
    if (!isListed && !onError) return;
    const error = this.errorOf(problem);
    if (isListed) this.listed.push(error);
    onError?.(error);
  }

  /** For a problem that costs its row, which only a caller with `onError` can accept. */
  refuse(problem: Problem): void {
    if (!this.settings.onError) throw this.errorOf(problem);
    this.report(problem);
  }
}

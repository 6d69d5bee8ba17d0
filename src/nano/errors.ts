import type { ErrorStatus } from '../core/errors/status.js';
import { SundryError } from '../core/errors/sundry-error.js';

const STATUSES = {
  ERR_INVALID_ADDRESS: 'INVALID_ARGUMENT',
  ERR_INVALID_MNEMONIC: 'INVALID_ARGUMENT',
  ERR_INVALID_SETTINGS: 'INVALID_ARGUMENT',
  ERR_NANO_REFUSED: 'FAILED_PRECONDITION',
  ERR_NANO_RPC: 'UNAVAILABLE',
  ERR_NANO_UNCONFIRMED: 'DEADLINE_EXCEEDED',
  ERR_NANO_UNTRUSTED: 'DATA_LOSS',
  ERR_WALLET_DAMAGED: 'DATA_LOSS',
  ERR_WALLET_EXISTS: 'ALREADY_EXISTS',
  ERR_WEAK_PASSWORD: 'INVALID_ARGUMENT',
  ERR_WRONG_PASSWORD: 'UNAUTHENTICATED',
} satisfies Record<string, ErrorStatus>;

export function nanoError(
  code: keyof typeof STATUSES,
  message: string,
  details?: Record<string, unknown>,
): SundryError {
  return new SundryError(code, message, { status: STATUSES[code], details });
}

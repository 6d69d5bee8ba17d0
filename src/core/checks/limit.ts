import { SundryError } from '../errors/sundry-error.js';

/** The error for input past a limit. It names the option that raises the limit. */
export function limitExceeded(
  action: string,
  { what, option, limit }: { what: string; option: string; limit: number },
): SundryError {
  const message = `${action}: ${what} is over the limit of ${limit} (the ${option} option)`;
  return new SundryError('ERR_LIMIT_EXCEEDED', message, {
    status: 'RESOURCE_EXHAUSTED',
    details: { option, limit },
  });
}

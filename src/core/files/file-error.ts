import type { ErrorStatus } from '../errors/status.js';
import { SundryError } from '../errors/sundry-error.js';

const STATUSES: Readonly<Record<string, ErrorStatus>> = {
  ENOENT: 'NOT_FOUND',
  ENOTDIR: 'NOT_FOUND',
  EACCES: 'PERMISSION_DENIED',
  EPERM: 'PERMISSION_DENIED',
  EROFS: 'PERMISSION_DENIED',
  EISDIR: 'INVALID_ARGUMENT',
  ENOSPC: 'RESOURCE_EXHAUSTED',
  EDQUOT: 'RESOURCE_EXHAUSTED',
  EFBIG: 'RESOURCE_EXHAUSTED',
};

/** The file system's error as ours, with the file's name. Any other error stays as it is. */
export function fileError(action: string, path: string, cause: unknown): unknown {
  const { code = '', syscall, message } = (cause ?? {}) as NodeJS.ErrnoException;
  if (!(code && syscall) && !/^ERR_(FS|INVALID_FILE_URL)_/.test(code)) return cause;
  // Node's message goes on to name the call and its path, which for a write is the draft's.
  return new SundryError(
    'ERR_FILE_ACCESS',
    `${action}: cannot use ${path}: ${message.split(',')[0]}`,
    {
      status: STATUSES[code] ?? 'UNKNOWN',
      details: { path, systemCode: code },
      cause,
    },
  );
}

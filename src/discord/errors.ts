import { messageOf } from '../core/errors/causes.js';
import type { ErrorStatus } from '../core/errors/status.js';
import { SundryError } from '../core/errors/sundry-error.js';
import { isErrorOf } from '../core/values/kind.js';

/** The close codes after which a bot must not reconnect, and what to do about each. */
const FATAL_CLOSE_CODES: Readonly<Record<number, string>> = {
  4004: 'the token is wrong',
  4010: 'the shard is invalid',
  4011: 'a shard has too many guilds; raise totalShards',
  4012: 'the API version is invalid',
  4013: 'the intents are invalid',
  4014: 'an intent is not enabled for this bot in the developer portal',
};

const STATUSES: Readonly<Record<number, ErrorStatus>> = {
  400: 'INVALID_ARGUMENT',
  401: 'UNAUTHENTICATED',
  403: 'PERMISSION_DENIED',
  404: 'NOT_FOUND',
  429: 'RESOURCE_EXHAUSTED',
};

/** Undefined for a code that allows another try. */
export function fatalCloseError(closeCode: number, shardId: number): SundryError | undefined {
  const why = FATAL_CLOSE_CODES[closeCode];
  if (!why) return undefined;
  const message = `Discord closed shard ${shardId} with ${closeCode}: ${why}`;
  return new SundryError('ERR_DISCORD_FATAL', message, {
    status: closeCode === 4004 ? 'UNAUTHENTICATED' : 'FAILED_PRECONDITION',
    details: { closeCode, shardId },
  });
}

export function tokenRefusedError(): SundryError {
  return new SundryError('ERR_DISCORD_FATAL', 'Discord answered 401: the token is wrong', {
    status: 'UNAUTHENTICATED',
    details: { httpStatus: 401 },
  });
}

/** A failure of discord.js as a `SundryError`, with Discord's numeric code in its details. */
export function apiError(action: string, cause: unknown): SundryError {
  if (cause instanceof SundryError) return cause;
  const { status, code } = Object(cause) as { status?: number; code?: unknown };
  const discordCode = status && typeof code === 'number' ? code : undefined;
  const isMisuse = isErrorOf(cause, TypeError) || isErrorOf(cause, RangeError);
  return new SundryError('ERR_DISCORD_API', `${action} failed: ${messageOf(cause)}`, {
    status: STATUSES[status ?? 0] ?? (isMisuse ? 'INVALID_ARGUMENT' : 'UNAVAILABLE'),
    details: { httpStatus: status, discordCode },
    cause,
  });
}

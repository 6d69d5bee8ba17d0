import { onAbort } from '../promise/abort.js';
import { sleep } from '../promise/sleep.js';
import { startTimer } from '../promise/timer.js';

/** discord.js repeats a request at once after a server error. Discord asks for a pause. */
const PAUSE_AFTER_SERVER_ERROR = 250;

/** What the shared limits learn from an answer. */
export interface RestOutcome {
  /** Whether it counts towards Discord's ban for invalid requests. */
  readonly isInvalid?: boolean;
  /** The milliseconds for which a global 429 stops every request. */
  readonly pause?: number;
}

/** Waits for leave to make a request, and gives the function that reports how it went. */
export type RestPermits = (
  request: { readonly isExempt: boolean },
  signal?: AbortSignal,
) => Promise<(outcome: RestOutcome) => void>;

interface Answer {
  readonly status: number;
  readonly headers: Pick<Headers, 'get'>;
}

/** The part of discord.js's REST client through which every attempt passes. */
export interface GatedRest {
  readonly options: {
    timeout: number;
    makeRequest(url: string, init: { signal?: AbortSignal }): Promise<Answer>;
  };
}

function outcomeOf({ status, headers }: Answer): RestOutcome {
  if (status !== 429) return { isInvalid: status === 401 || status === 403 };
  const scope = headers.get('x-ratelimit-scope');
  const isGlobal = scope === 'global' || headers.get('x-ratelimit-global') !== null;
  const pause = isGlobal ? (Number(headers.get('retry-after')) || 1) * 1000 : 0;
  return { isInvalid: scope !== 'shared', pause };
}

/** The longest wait that a timer takes. */
const NEVER = 0x7fffffff;

/**
 * discord.js starts a request's timeout before our wait for a permit, so it could cut off a write
 * that has only just been sent, and send it again. This turns its timer off, and gives a
 * `makeRequest` whose own timer starts when the request leaves.
 */
function withOwnTimer(options: GatedRest['options']): GatedRest['options']['makeRequest'] {
  const { makeRequest } = options;
  let { timeout } = options;
  Object.defineProperty(options, 'timeout', { get: () => NEVER, set: (ms) => (timeout = ms) });
  return async (url, init) => {
    const controller = new AbortController();
    const stopTimer = startTimer(timeout, () => controller.abort());
    // The caller's abort also ends the reading of the body, and its signal ends with the request.
    onAbort(init.signal, () => controller.abort());
    try {
      return await makeRequest.call(options, url, { ...init, signal: controller.signal });
    } finally {
      stopTimer();
    }
  };
}

/** Makes each request of a REST client, its retries too, wait for a permit. */
export function gateRequests(
  { options }: GatedRest,
  permits: RestPermits,
  hooks: {
    applicationId?(): string | undefined;
    onAnswer?(url: string, status: number): void;
  } = {},
): void {
  const makeRequest = withOwnTimer(options);
  options.makeRequest = async (url, init) => {
    // Answers to interactions are outside the global limit, and are due within three seconds.
    const isExempt =
      url.includes('/interactions/') || url.includes(`/webhooks/${hooks.applicationId?.()}/`);
    const report = await permits({ isExempt }, init.signal);
    const answer = await makeRequest(url, init).catch((error: unknown) => {
      report({});
      throw error;
    });
    report(outcomeOf(answer));
    hooks.onAnswer?.(url, answer.status);
    if (answer.status >= 500) await sleep(PAUSE_AFTER_SERVER_ERROR);
    return answer;
  };
}

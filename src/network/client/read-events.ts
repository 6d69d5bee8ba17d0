import { iterate } from '../../core/async/iterate.js';
import { checkDuration } from '../../core/checks/check.js';
import { limitExceeded } from '../../core/checks/limit.js';
import { onAbort, raceSignal } from '../../promise/abort.js';
import { createBackoff, jitterRng } from '../../promise/backoff.js';
import { sleep } from '../../promise/sleep.js';
import { noop } from '../../promise/thenable.js';
import { timeout } from '../../promise/timeout.js';
import { badResponse, type HttpError } from '../http/errors.js';
import { isTransient, networkError } from '../http/send.js';
import { EventParser } from './event-parser.js';
import type { CallOptions, EventsOptions, ReceivedEvent } from './types.js';

type Connect = (options: CallOptions) => Promise<Response>;
type Settings = CallOptions & EventsOptions & { readonly label: string };

/** A header holds bytes, and this one's are UTF-8. */
const toHeader = (id: string | undefined): string | undefined =>
  id && String.fromCharCode(...new TextEncoder().encode(id));

async function* readConnection(
  response: Response,
  parser: EventParser,
  settings: Settings,
): AsyncGenerator<ReceivedEvent> {
  const { label, signal, idleTimeout = Infinity, maxResponseBytes: limit = 67_108_864 } = settings;
  const type = response.headers.get('content-type') ?? '';
  const chunks = response.body && iterate(response.body);
  const message = `${label} was silent for ${idleTimeout} ms`;
  const decoder = new TextDecoder();
  try {
    if (!chunks || !/^text\/event-stream/i.test(type)) {
      throw badResponse(`${label} did not answer with an event stream, but with "${type}"`);
    }
    while (!parser.hasEnded) {
      const read = chunks.next().catch((cause) => networkError(label, cause));
      const { done, value } = await timeout(read, idleTimeout, { signal, message });
      if (done) return;
      for (const event of parser.push(decoder.decode(value, { stream: true }))) {
        signal?.throwIfAborted();
        yield event;
      }
      if (parser.heldLength > limit) {
        throw limitExceeded(label, { what: 'an event', option: 'maxResponseBytes', limit });
      }
    }
  } finally {
    chunks?.return!().catch(noop);
  }
}

async function* readAll(connect: Connect, settings: Settings): AsyncGenerator<ReceivedEvent> {
  const { signal, reconnect = true, attempts = Infinity, onRetry, label } = settings;
  const backoff = createBackoff('events', { ...settings, rng: settings.rng ?? jitterRng() });
  let lastId = settings.lastEventId;
  let retry: number | undefined;
  let hasConnected = false;
  for (let attempt = 1; ; attempt++) {
    const parser = new EventParser(lastId);
    let error: unknown;
    try {
      const headers = { accept: 'text/event-stream', 'last-event-id': toHeader(lastId) };
      // The first connection is a call like any other, so that a wrong address soon shows.
      const response = await connect({ headers, signal, ...(hasConnected && { attempts: 1 }) });
      if (response.status === 204) return;
      [hasConnected, attempt] = [true, 1];
      yield* readConnection(response, parser, settings);
      if (parser.hasEnded || !reconnect) return;
      networkError(label, 'the event stream ended');
    } catch (thrown) {
      signal?.throwIfAborted();
      const isSpent = attempt > 1 && attempt > attempts;
      if (!hasConnected || !reconnect || isSpent || !isTransient(thrown)) throw thrown;
      error = thrown;
    }
    [lastId, retry] = [parser.lastId, parser.retry ?? retry];
    const delay = Math.max((error as HttpError).retryAfter ?? 0, retry ?? 0, backoff(attempt));
    await raceSignal(onRetry?.({ error, attempt, delay }), signal);
    await sleep(delay, signal);
  }
}

/** The events of a stream, over as many connections as it takes. It can be ended during a wait. */
export function readEvents(
  connect: Connect,
  settings: Settings,
): AsyncIterableIterator<ReceivedEvent> {
  checkDuration('events', { idleTimeout: settings.idleTimeout ?? 0 });
  const controller = new AbortController();
  const events = readAll(connect, { ...settings, signal: controller.signal });
  const end = { done: true, value: undefined } as const;
  let hasReturned = false;
  return {
    async next() {
      const unlisten = onAbort(settings.signal, () => controller.abort(settings.signal!.reason));
      try {
        return await events.next();
      } catch (error) {
        if (hasReturned) return end;
        throw error;
      } finally {
        unlisten();
      }
    },
    async return() {
      hasReturned = true;
      controller.abort();
      return events.return(undefined);
    },
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}

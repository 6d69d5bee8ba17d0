import type { SWFClient, SWFClientConfig } from '@aws-sdk/client-swf';
import { messageOf } from '../../core/errors/causes.js';
import { closedError } from '../../core/errors/common.js';
import type { ErrorStatus } from '../../core/errors/status.js';
import { SundryError } from '../../core/errors/sundry-error.js';
import { peerError } from '../../core/host/optional-peer.js';
import { withoutUndefined } from '../../core/values/record.js';
import { onAbort } from '../../promise/abort.js';
import { jitterRng } from '../../promise/backoff.js';
import { retry } from '../../promise/retry.js';
import { startTimer } from '../../promise/timer.js';
import { checkName } from '../names.js';
import type { SwfOptions } from './types.js';

type Sdk = typeof import('@aws-sdk/client-swf');

async function loadSdk(): Promise<Sdk> {
  try {
    return await import('@aws-sdk/client-swf');
  } catch (cause) {
    throw peerError(cause, { name: '@aws-sdk/client-swf', neededFor: 'AWS SWF' });
  }
}
type Operation = { [K in keyof Sdk]: K extends `${infer Name}Command` ? Name : never }[keyof Sdk];

/** SWF holds a poll for 60 s. */
const REQUEST_TIMEOUT = 75_000;
const ATTEMPTS = 10;
/** These would act twice if they were sent again after a reply that was lost. */
const UNSAFE_TO_REPEAT: readonly Operation[] = [
  'StartWorkflowExecution',
  'SignalWorkflowExecution',
];

interface AwsError {
  readonly name?: string;
  readonly code?: string;
  readonly $metadata?: { readonly httpStatusCode?: number };
}

function statusOf({ name = '', code, $metadata }: AwsError): ErrorStatus {
  const http = $metadata?.httpStatusCode ?? 0;
  if (/Throttl|LimitExceeded/.test(name) || http === 429) return 'RESOURCE_EXHAUSTED';
  if (/NotPermitted|AccessDenied/.test(name)) return 'PERMISSION_DENIED';
  if (/Credentials|Token|Signature|UnrecognizedClient/.test(name)) return 'UNAUTHENTICATED';
  if (name === 'UnknownResourceFault') return 'NOT_FOUND';
  const isNetwork = code !== undefined || /^(Abort|Timeout)Error$/.test(name);
  return http >= 500 || (http < 400 && isNetwork) ? 'UNAVAILABLE' : 'FAILED_PRECONDITION';
}

/** SWF's name for what a failed request met, such as `UnknownResourceFault`. */
export const faultOf = (error: unknown): unknown => (error as SundryError)?.details?.fault;

/** Whether the same request may succeed later. */
export const isTransient = (error: unknown): boolean =>
  ['RESOURCE_EXHAUSTED', 'UNAVAILABLE'].includes((error as SundryError)?.status);

/** Calls SWF through the AWS SDK, which it loads on first use. */
export class Connection {
  readonly options: SwfOptions;
  readonly #controller = new AbortController();
  #opened: Promise<{ sdk: Sdk; client: SWFClient }> | undefined;

  constructor(action: string, options: SwfOptions) {
    checkName(action, { domain: options?.domain, taskList: options?.taskList });
    this.options = options;
  }

  /** Aborts when the connection is closed. */
  get signal(): AbortSignal {
    return this.#controller.signal;
  }

  /** Makes a request, and repeats it with growing waits while SWF throttles or is out of reach. */
  async call<Reply = unknown>(
    operation: Operation,
    input: object,
    attempts = ATTEMPTS,
  ): Promise<Reply> {
    const shouldRetry = (error: unknown): boolean => {
      const { status, cause } = error as SundryError;
      if (!UNSAFE_TO_REPEAT.includes(operation)) return isTransient(error);
      return status === 'RESOURCE_EXHAUSTED' || (cause as AwsError)?.code === 'ECONNREFUSED';
    };
    const { signal } = this;
    const policy = {
      attempts,
      shouldRetry,
      maxDelay: 10_000,
      jitter: 0.5,
      signal,
      rng: jitterRng(),
    };
    return (await retry(() => this.#send(operation, input), policy)) as Reply;
  }

  open(): Promise<{ sdk: Sdk; client: SWFClient }> {
    return (this.#opened ??= loadSdk().then((sdk) => {
      // With the SDK's 50 sockets, open polls could keep answers waiting.
      const agent = { keepAlive: true, maxSockets: Infinity };
      const requestHandler = { httpAgent: agent, httpsAgent: agent };
      const config = {
        maxAttempts: 1,
        requestHandler,
        ...withoutUndefined(this.options.aws),
      } as SWFClientConfig;
      return { sdk, client: new sdk.SWFClient(config) };
    }));
  }

  async close(): Promise<void> {
    this.#controller.abort(closedError('The connection to SWF'));
    (await this.#opened?.catch(() => undefined))?.client.destroy();
  }

  async #send(operation: Operation, input: object, mayResign = true): Promise<unknown> {
    const { sdk, client } = await this.open();
    const clockOffset = client.config.systemClockOffset;
    const request = new AbortController();
    const unlisten = onAbort(this.signal, () => request.abort());
    const cancelTimeout = startTimer(REQUEST_TIMEOUT, () => request.abort());
    try {
      const Command = sdk[`${operation}Command`] as unknown as new (input: object) => never;
      return await client.send(new Command(input), { abortSignal: request.signal });
    } catch (cause) {
      const { name: fault, code } = cause as AwsError;
      const why = `${code ?? fault}: ${messageOf(cause)}`;
      const message = `SWF ${operation} failed in domain "${this.options.domain}": ${why}`;
      const status = statusOf(cause as AwsError);
      // The SDK has corrected its clock by the refusal's date, but its own retries are off.
      const isClockNew = client.config.systemClockOffset !== clockOffset;
      const wasRefused = status === 'UNAUTHENTICATED' || /RequestExpired|Skewed/.test(fault ?? '');
      if (mayResign && isClockNew && wasRefused) return await this.#send(operation, input, false);
      throw new SundryError('ERR_SWF_REQUEST', message, {
        status,
        details: { operation, fault },
        cause,
      });
    } finally {
      unlisten();
      cancelTimeout();
    }
  }
}

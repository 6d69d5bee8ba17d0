import { checkDuration, checkPositive, checkString } from '../../core/checks/check.js';
import { SundryError } from '../../core/errors/sundry-error.js';
import { baseUrl } from '../../network/http/base-url.js';
import { badResponse, responseError, type HttpError } from '../../network/http/errors.js';
import { send, type Received } from '../../network/http/send.js';
import { userAgentHeader } from '../../network/http/user-agent.js';
import { readOsm } from '../files/read.js';
import type { Element } from '../model/element.js';
import type { OsmInfo } from '../model/info.js';
import { lineFor, type Line } from './line.js';
import type { OverpassOptions } from './options.js';
import { errorsOnPage, parseStatus, type OverpassStatus } from './status.js';

const ACTION = 'createOverpass';
/** A server holds a request for up to 15 s before it runs, and the answer has to travel. */
const SLACK = 30_000;

/** Sends queries to one server, by its rules. */
export class Transport {
  readonly line: Line;
  info: OsmInfo = {};
  readonly #url: string;
  readonly #options: OverpassOptions & { gap: number; rateLimitWait: number; queryTimeout: number };
  readonly #headers: Record<string, string>;

  constructor(options: OverpassOptions) {
    const { queryTimeout = 60_000, gap = 10, rateLimitWait = 30_000, userAgent = '' } = options;
    const { timeout = queryTimeout + SLACK, maxRetryAfter = Math.max(300_000, rateLimitWait) } =
      options;
    checkPositive(ACTION, { queryTimeout });
    checkDuration(ACTION, { gap, rateLimitWait, timeout, maxRetryAfter });
    checkString(ACTION, { userAgent });
    this.#url = baseUrl(ACTION, options.url);
    this.line = lineFor(this.#url);
    const baseDelay = options.baseDelay ?? 2000;
    this.#options = {
      ...options,
      baseDelay,
      queryTimeout,
      gap,
      rateLimitWait,
      timeout,
      maxRetryAfter,
    };
    this.#headers = userAgentHeader(userAgent, 'sundrykit-overpass');
  }

  /** Runs a query. Call it in a job of `line`. */
  async request(statements: string, signal: AbortSignal | undefined): Promise<Element[]> {
    const { queryTimeout, gap, onRequest, onLoad } = this.#options;
    const query = `[out:json][timeout:${Math.ceil(queryTimeout / 1000)}];${statements}`;
    onRequest?.(query);
    const elements = await send(
      {
        action: ACTION,
        url: this.#url,
        init: {
          method: 'POST',
          headers: this.#headers,
          body: new URLSearchParams({ data: query }),
        },
        idempotent: true,
        accepts: () => true,
        read: (received) => this.#read(received, signal),
      },
      { ...this.#options, signal },
    ).finally(() => this.line.pause(gap));
    onLoad?.({ query, count: elements.length });
    return elements;
  }

  async status(signal: AbortSignal | undefined): Promise<OverpassStatus> {
    const url = new URL('status', this.#url).href;
    const text = await send(
      {
        action: ACTION,
        url,
        init: { headers: this.#headers },
        read: (received) => received.text(),
      },
      { ...this.#options, signal, attempts: 1, timeout: 10_000 },
    );
    const status = parseStatus(text);
    if (!status) throw badResponse(`GET ${url} did not answer with an Overpass status page`);
    return status;
  }

  async #read({ response, bytes }: Received, signal: AbortSignal | undefined): Promise<Element[]> {
    const label = `POST ${this.#url}`;
    if (response.status === 429) this.line.pause(this.#options.rateLimitWait);
    const body = await bytes();
    const page = new TextDecoder().decode(body.subarray(0, 20_000));
    const said = /^\s*</.test(page) ? errorsOnPage(page) : '';
    if (!response.ok) {
      const hint = response.status === 406 ? 'name your program in the userAgent option. ' : '';
      const error = responseError(
        label,
        response,
        said ? JSON.stringify({ message: said }) : hint + page,
      );
      throw response.status === 429 ? await this.#withWait(error, signal) : error;
    }
    if (said) throw badResponse(`${label} answered with an error page: ${said}`);

    const elements: Element[] = [];
    const info = {};
    const sink = {
      action: label,
      info,
      maxBlockSize: Infinity,
      add: (each: Element) => void elements.push(each),
    };
    await readOsm(body, sink, {
      maxBytes: this.#options.maxResponseBytes ?? 67_108_864,
      encoding: 'utf-8',
    }).catch((error: SundryError) => {
      throw error.code.startsWith('ERR_INVALID') ? badResponse(error.message, error) : error;
    });
    this.info = info;
    return elements;
  }

  /** The server sends no Retry-After, but its status page tells when a slot will be free. */
  async #withWait(error: HttpError, signal: AbortSignal | undefined): Promise<HttpError> {
    const status = await this.status(signal).catch(() => undefined);
    const retryAfter = Math.max(
      this.#options.rateLimitWait,
      error.retryAfter ?? 0,
      status?.wait ?? 0,
    );
    this.line.pause(Math.min(retryAfter, this.#options.maxRetryAfter!));
    return Object.assign(error, { retryAfter });
  }
}

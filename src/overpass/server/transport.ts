import { checkDuration, checkPositive, checkString } from '../../core/checks/check.js';
import { SundryError } from '../../core/errors/sundry-error.js';
import { isRecord } from '../../core/values/record.js';
import { baseUrl } from '../../network/http/base-url.js';
import { badResponse, responseError, type HttpError } from '../../network/http/errors.js';
import { send, type Received } from '../../network/http/send.js';
import { userAgentHeader } from '../../network/http/user-agent.js';
import { readOsm } from '../files/read.js';
import type { Element } from '../model/element.js';
import type { OsmInfo } from '../model/info.js';
import { Answer, type OsmAnswer } from '../program/answer.js';
import type { Program } from '../program/prepare.js';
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
  readonly #givenTimeout: number | undefined;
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
    this.#givenTimeout = options.timeout;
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

  /** The seconds that a query asks for, unless it has a `[timeout]` of its own. */
  get declaredTimeout(): number {
    return Math.ceil(this.#options.queryTimeout / 1000);
  }

  /** Runs a query. Call it in a job of `line`. */
  async request(statements: string, signal: AbortSignal | undefined): Promise<Element[]> {
    const query = `[out:json][timeout:${this.declaredTimeout}];${statements}`;
    const elements = await this.#post(query, { signal }, (body) => this.#readElements(body));
    this.#options.onLoad?.({ query, count: elements.length });
    return elements;
  }

  /** Runs a whole program. Call it in a job of `line`. */
  async run(program: Program, signal: AbortSignal | undefined): Promise<OsmAnswer> {
    const timeout = this.#givenTimeout ?? program.timeout * 1000 + SLACK;
    const answer = await this.#post(program.text, { signal, timeout }, async (body) => {
      const text = new TextDecoder().decode(body);
      if (/^\s*<(\?xml|!doctype|html)/i.test(text)) {
        throw badResponse(`POST ${this.#url} answered with a page, and not with JSON or CSV`);
      }
      return new Answer(program.isCsv ? { csv: text } : { elements: await this.#readJson(text) });
    });
    this.#options.onLoad?.({ query: program.text, count: answer.elements?.length ?? 0 });
    return answer;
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

  #post<T>(
    query: string,
    call: { signal: AbortSignal | undefined; timeout?: number },
    read: (body: Uint8Array) => Promise<T>,
  ): Promise<T> {
    this.#options.onRequest?.(query);
    return send(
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
        read: async (received) => read(await this.#bodyOf(received, call.signal)),
      },
      { ...this.#options, ...call },
    ).finally(() => this.line.pause(this.#options.gap));
  }

  /** The body of an answer that is not an error page. */
  async #bodyOf(
    { response, bytes }: Received,
    signal: AbortSignal | undefined,
  ): Promise<Uint8Array> {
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
    return body;
  }

  /** The elements as the server wrote them, derived ones included. */
  async #readJson(text: string): Promise<OsmAnswer['elements']> {
    let json: unknown;
    try {
      json = JSON.parse(text);
    } catch (cause) {
      throw badResponse(`POST ${this.#url} answered with malformed JSON`, cause);
    }
    if (!isRecord(json) || !Array.isArray(json.elements) || !json.elements.every(isRecord)) {
      throw badResponse(`POST ${this.#url} answered with no list of elements`);
    }
    // The rest holds the remark and the info.
    await this.#readElements(JSON.stringify({ ...json, elements: [] }));
    return json.elements as unknown as OsmAnswer['elements'];
  }

  async #readElements(body: Uint8Array | string): Promise<Element[]> {
    const elements: Element[] = [];
    const info = {};
    const sink = {
      action: `POST ${this.#url}`,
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

import { secureHex } from '../../core/values/bytes.js';
import type { SundryError } from '../../core/errors/sundry-error.js';
import { poolSizeOf } from '../../db/call-options.js';
import { quoteIdentifier } from '../../db/sql/identifier.js';
import type { Db, Transaction } from '../../db/types.js';
import { deferred, type Deferred } from '../../promise/deferred.js';
import { nextTurn } from '../../promise/timer.js';

/** A row of any of the schema's functions: small facts, and a text that may be long. */
export type Reply<Head> = Head & { readonly body: string | null };

const MAX_BATCH_ITEMS = 500;
const MAX_BATCH_LENGTH = 1 << 23;

const sqlStateOf = (error: unknown): string =>
  String((error as SundryError | undefined)?.details?.sqlState ?? '');

/** Whether the server was out of reach, or going down. What was sent may or may not have been done. */
export const isOutage = (error: unknown): boolean =>
  /^ERR_(CONNECTION_(LOST|FAILED)|TIMEOUT|COMMIT_UNKNOWN)$/.test((error as SundryError)?.code) ||
  /^(08|57P|25P03|25006)/.test(sqlStateOf(error));

/** Whether the same statement may succeed later. */
export const isTransient = (error: unknown): boolean =>
  isOutage(error) || /^(40|53|55P03|57)/.test(sqlStateOf(error));

interface Queued {
  readonly json: string;
  /** It gets `undefined` if its batch was refused, which may have been for another item's sake. */
  readonly reply: Deferred<Reply<unknown> | undefined>;
}

/** Calls the functions of the engine's schema. */
export class Database {
  /** Names this process in claims. */
  readonly processId = secureHex(8);
  readonly poolSize: number;
  readonly #queues = new Map<string, Queued[]>();
  readonly #prefix: string;
  #claims = 0;
  #clockOffset = 0;

  constructor(
    readonly db: Db,
    readonly schema: string,
  ) {
    this.poolSize = poolSizeOf(db);
    this.#prefix = quoteIdentifier(schema);
  }

  /** The server's time, as nearly as it is known. */
  now(): number {
    return Date.now() + this.#clockOffset;
  }

  setClock(now: number): void {
    this.#clockOffset = now - Date.now();
  }

  /** A token that no other claim has, in any process. */
  newClaim(): string {
    return `${this.processId}.${++this.#claims}`;
  }

  call<Head>(name: string, request: object, transaction?: Transaction): Promise<Reply<Head>[]> {
    return this.#send(name, JSON.stringify(request), transaction);
  }

  /** Calls a function that takes `items` for one of them, by itself. */
  async callAlone<Head>(name: string, item: unknown, tx?: Transaction): Promise<Reply<Head>> {
    return (await this.call<Head>(name, { items: [item] }, tx))[0];
  }

  /** Like {@link callAlone}, but the items that come while a call is under way share the next. */
  async callInBatch<Head>(name: string, item: unknown): Promise<Reply<Head>> {
    const queued: Queued = { json: JSON.stringify(item), reply: deferred() };
    const queue = this.#queues.get(name);
    if (queue) queue.push(queued);
    else void this.#serve(name, [queued]);
    return ((await queued.reply.promise) as Reply<Head>) ?? this.callAlone(name, item);
  }

  async #serve(name: string, queue: Queued[]): Promise<void> {
    this.#queues.set(name, queue);
    await nextTurn();
    while (queue.length) {
      let [count, length] = [1, queue[0].json.length];
      while (count < Math.min(queue.length, MAX_BATCH_ITEMS)) {
        if ((length += queue[count].json.length) > MAX_BATCH_LENGTH) break;
        count++;
      }
      const batch = queue.splice(0, count);
      try {
        const items = batch.map(({ json }) => json).join();
        const replies = await this.#send(name, `{"isBatch":true,"items":[${items}]}`);
        batch.forEach(({ reply }, i) => reply.resolve(replies[i]));
      } catch (error) {
        for (const { reply } of batch) {
          if (isOutage(error)) reply.reject(error);
          else reply.resolve(undefined);
        }
      }
    }
    this.#queues.delete(name);
  }

  async #send<Head>(name: string, json: string, transaction?: Transaction): Promise<Reply<Head>[]> {
    const rows = await this.db.queryMultiple<{ head: string; body: string | null }>(
      `SELECT head, body FROM ${this.#prefix}.${name}($1)`,
      [json],
      { transaction },
    );
    return rows.map(({ head, body }) => Object.assign(JSON.parse(head), { body }));
  }
}

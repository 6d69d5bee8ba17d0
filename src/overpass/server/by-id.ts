import { deferred, type Deferred } from '../../promise/deferred.js';
import { keyOf, type Reference } from '../model/element.js';
import { hasAll } from '../model/properties.js';
import type { Demand, Loaded } from '../source.js';
import type { Cache } from './cache.js';
import { idRequest, widen } from './statements.js';
import type { Transport } from './transport.js';

/** What one call still lacks. */
interface Order {
  readonly missing: Map<string, Reference>;
  readonly found: Map<string, Loaded | null>;
  readonly properties: number;
  /** Settles when nothing is missing, which may be the work of another call's request. */
  readonly filled: Deferred<void>;
}

const EFFORT = { node: 1, way: 4, relation: 64 };

function deliver(order: Order, key: string, loaded: Loaded | null | undefined): void {
  if (loaded !== undefined && order.missing.delete(key)) order.found.set(key, loaded);
  if (!order.missing.size) order.filled.resolve();
}

/** Fetches objects by id. A request takes along the ids of the other calls that wait. */
export class IdFetcher {
  readonly #orders = new Set<Order>();

  constructor(
    readonly transport: Transport,
    readonly cache: Cache,
    readonly batchSize: number,
  ) {}

  async fetch(references: readonly Reference[], demand: Demand): Promise<(Loaded | null)[]> {
    const missing = new Map(references.map((each) => [keyOf(each), each]));
    const order: Order = {
      missing,
      found: new Map(),
      properties: widen(demand.properties),
      filled: deferred(),
    };
    // No server has the ids that editors give to new objects.
    for (const [key, { id }] of missing) if (id <= 0) deliver(order, key, null);
    const takeCached = (): void => {
      for (const key of demand.cache ? missing.keys() : [])
        deliver(order, key, this.cache.find(key, order.properties));
    };
    const job = async (): Promise<void> => {
      takeCached();
      if (missing.size) await this.#request(order, demand.signal);
    };
    takeCached();
    this.#orders.add(order);
    try {
      while (missing.size) await this.transport.line.run(job, demand, order.filled.promise);
    } finally {
      this.#orders.delete(order);
    }
    return references.map((each) => order.found.get(keyOf(each))!);
  }

  #nextBatch(orders: readonly Order[]): Map<string, Reference> {
    const batch = new Map<string, Reference>();
    let effort = 0;
    for (const { missing } of orders) {
      for (const [key, reference] of missing) {
        if (batch.has(key)) continue;
        if ((effort += EFFORT[reference.type]) > this.batchSize && batch.size) return batch;
        batch.set(key, reference);
      }
    }
    return batch;
  }

  async #request(first: Order, signal: AbortSignal | undefined): Promise<void> {
    const orders = [first, ...this.#orders].filter((each) =>
      hasAll(first.properties, each.properties),
    );
    const batch = this.#nextBatch(orders);
    // Asking for what is held too keeps calls for different properties from undoing each other.
    let { properties } = first;
    for (const key of batch.keys()) properties |= this.cache.find(key, 0)?.properties ?? 0;
    const elements = await this.transport.request(
      idRequest([...batch.values()], properties),
      signal,
    );
    const answer = new Map(elements.map((element) => [keyOf(element), { element, properties }]));
    for (const key of batch.keys()) {
      const loaded = answer.get(key) ?? null;
      this.cache.put(key, loaded);
      for (const order of orders) deliver(order, key, loaded);
    }
    this.cache.trim();
  }
}

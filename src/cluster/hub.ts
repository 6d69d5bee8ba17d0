import { showValue } from '../core/checks/check.js';
import { messageOf } from '../core/errors/causes.js';
import { raceSignal } from '../promise/abort.js';
import type { TaskContext } from '../promise/task.js';
import { noop } from '../promise/thenable.js';
import { timeout } from '../promise/timeout.js';
import { clusterError } from './errors.js';
import type { Instance } from './instance.js';
import type { Link } from './link.js';
import type { Log } from './logging.js';
import type { Address } from './peer.js';
import type { Slot } from './slot.js';
import { storeOperations } from './store-table.js';

/** The manager's end of the link to a member, or to the manager's own `ipc`. */
export type Station = Pick<Instance, 'link' | 'handlers'>;

export interface HubOptions {
  readonly manager: Station;
  readonly requestTimeout: number;
  readonly log: Log;
  /** Names the member for a request without an address, where its data says which. */
  readonly route: (data: unknown) => number | undefined;
}

/** Passes requests and events on, and holds the store. */
export class Hub {
  readonly slots = new Map<number, Slot>();
  readonly #options: HubOptions;
  readonly #store = storeOperations();
  readonly #waiting = new Set<() => void>();
  #turn = 0;

  constructor(options: HubOptions) {
    this.#options = options;
    this.attach(options.manager, 'manager');
  }

  attach({ link, handlers }: Station, from: Address): void {
    Object.assign(link.operations, this.#store, {
      ping: noop,
      handles: (_: TaskContext, name: string, isHandled: boolean) => {
        handlers[isHandled ? 'add' : 'delete'](name);
        this.changed();
      },
      request: ({ signal }: TaskContext, to: Address | undefined, name: string, data: unknown) => {
        const options = { action: `request "${name}"`, signal };
        return this.until(() => {
          const target = to === undefined ? this.#choose(name, data) : this.#linkTo(to);
          return target?.call('invoke', [from, name, data], options);
        }, signal);
      },
      emit: (_: TaskContext, to: Address | undefined, name: string, data: unknown) =>
        to === undefined ? this.#broadcast([from, name, data]) : this.#emit(to, [from, name, data]),
    });
  }

  /** Tries `attempt` now and after each change among the members, until it gives or throws something. */
  until<T>(attempt: () => T | undefined, signal?: AbortSignal): Promise<Awaited<T>> {
    let retry!: () => void;
    const outcome = new Promise<T>((resolve, reject) => {
      retry = () => {
        try {
          const result = attempt();
          if (result === undefined) return;
          resolve(result);
        } catch (error) {
          reject(error);
        }
        this.#waiting.delete(retry);
      };
    });
    this.#waiting.add(retry);
    retry();
    if (!this.#waiting.has(retry)) return outcome as Promise<Awaited<T>>;
    return raceSignal(outcome, signal, () => this.#waiting.delete(retry)) as Promise<Awaited<T>>;
  }

  changed(): void {
    for (const retry of this.#waiting) retry();
  }

  /** Undefined while the member is on its way. */
  #linkTo(to: Address): Link | undefined {
    if (to === 'manager') return this.#options.manager.link;
    const slot = this.slots.get(to)!;
    if (!slot.isDown) return slot.serving?.link;
    throw clusterError('ERR_MEMBER_UNAVAILABLE', `Member ${to} has ${slot.state}`, {
      details: { clusterId: to },
      cause: slot.error,
    });
  }

  #choose(name: string, data: unknown): Link | undefined {
    const { manager, route } = this.#options;
    if (manager.handlers.has(name)) return manager.link;
    const action = `request ${showValue(name)}`;
    if (!this.slots.size) {
      throw clusterError('ERR_NOT_STARTED', `${action}: no member is spawned yet`);
    }
    const owner = route(data);
    if (owner !== undefined) return this.#linkTo(owner);

    const alive = [...this.slots.values()].filter((slot) => !slot.isDown);
    if (!alive.length) throw clusterError('ERR_MEMBER_UNAVAILABLE', `${action}: no member runs`);
    const able = alive.flatMap(({ serving }) => (serving?.handlers.has(name) ? serving.link : []));
    if (able.length) {
      const least = Math.min(...able.map(({ load }) => load));
      const idlest = able.filter(({ load }) => load === least);
      return idlest[this.#turn++ % idlest.length];
    }
    if (alive.some(({ serving }) => !serving)) return undefined;
    throw clusterError('ERR_NO_HANDLER', `${action}: no member has a handler for it`);
  }

  #broadcast(event: unknown[]): void {
    this.#options.manager.link.notify('event', event);
    for (const { instances } of this.slots.values()) {
      for (const { link, hasJoined } of instances) if (hasJoined) link.notify('event', event);
    }
  }

  #emit(to: Address, event: unknown[]): void {
    const { requestTimeout, log } = this.#options;
    const deliver = (): true | undefined => {
      const link = this.#linkTo(to);
      link?.notify('event', event);
      return link && true;
    };
    timeout(({ signal }) => this.until(deliver, signal), requestTimeout).catch((error) =>
      log('warn', 'event was dropped', { member: to, event: event[1], why: messageOf(error) }),
    );
  }
}

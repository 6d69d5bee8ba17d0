import type { AbortOptions } from '../core/async/lifecycle.js';
import { checkDuration, showValue } from '../core/checks/check.js';
import { clusterError } from './errors.js';
import type { Link } from './link.js';

/** A member's id, or the manager. */
export type Address = number | 'manager';

/** Options for a call to another process or thread. */
export interface CallOptions extends AbortOptions {
  /** The milliseconds until `ERR_TIMEOUT`. By default, the manager's `requestTimeout`. */
  readonly timeout?: number;
}

/** @internal What calls, the store and events need of their place in the cluster. */
export class Peer {
  readonly link: Link;
  /** The number of members, which the manager knows only once it spawns. */
  size = 0;
  readonly #timeout: number;

  constructor(link: Link, timeout: number) {
    this.link = link;
    this.#timeout = timeout;
  }

  call<T>(action: string, [operation, ...args]: unknown[], options?: CallOptions): Promise<T> {
    const { timeout = this.#timeout, signal } = options ?? {};
    if (timeout !== this.#timeout) checkDuration(action, { timeout });
    return this.link.call(operation as string, args, { action, timeout, signal });
  }

  checkStarted(action: string): void {
    if (!this.size) throw clusterError('ERR_NOT_STARTED', `${action}: no member is spawned yet`);
  }

  checkAddress(action: string, to: Address): void {
    if (to === 'manager') return;
    this.checkStarted(action);
    if (Number.isInteger(to) && to >= 0 && to < this.size) return;
    const message = `${action}: the members are 0 to ${this.size - 1}, got ${showValue(to)}`;
    throw clusterError('ERR_NO_SUCH_MEMBER', message);
  }
}

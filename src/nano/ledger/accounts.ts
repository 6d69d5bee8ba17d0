import { invalidArgument } from '../../core/checks/check.js';
import { map } from '../../promise/map/map.js';
import { readNanoConfig, type NanoConfig } from '../config.js';
import type { NanoWallet } from '../wallet/wallet.js';
import type { NanoNodeOptions } from './options.js';
import { Rpc } from './rpc.js';
import { provedState, type AccountState } from './verify.js';

/** One account of a wallet. */
export interface AccountStatus {
  /** Its address. */
  readonly address: string;
  /** In raw, proved by its newest block. */
  readonly balance: bigint;
  /** The raw that waits to be received, by the node's word. */
  readonly receivable: bigint;
}

/** A wallet's accounts on a node. It only reads. */
export class Accounts {
  readonly config: NanoConfig;
  readonly rpc: Rpc;
  readonly #proved = new Map<number, bigint>();

  constructor(
    action: string,
    readonly wallet: NanoWallet,
    options: NanoNodeOptions & { readonly pollInterval?: number },
  ) {
    if (typeof wallet?.sign !== 'function')
      throw invalidArgument(action, 'wallet must be an open wallet', wallet);
    const { fetch, headers, timeout, signal, pollInterval: baseDelay } = options;
    this.config = readNanoConfig(options.config);
    this.rpc = new Rpc(this.config, { fetch, headers, timeout, signal, baseDelay });
  }

  async state(index: number): Promise<AccountState> {
    const state = await provedState(this.rpc, this.wallet.addresses[index]);
    this.#proved.set(index, state.balance);
    return state;
  }

  /** The node's list serves only to show which balances have changed since they were proved. */
  async statuses(): Promise<AccountStatus[]> {
    const { addresses } = this.wallet;
    const claims = await this.rpc.balances(addresses);
    return map(
      claims,
      async ({ balance: claimed, receivable }, index) => {
        const isProved = claimed !== undefined && claimed === this.#proved.get(index);
        return {
          address: addresses[index],
          balance: isProved ? claimed : (await this.state(index)).balance,
          receivable,
        };
      },
      { concurrency: 4 },
    );
  }
}

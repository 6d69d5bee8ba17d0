import {
  checkDuration,
  checkLimit,
  checkPositive,
  invalidArgument,
} from '../../core/checks/check.js';
import { SundryError } from '../../core/errors/sundry-error.js';
import { retry } from '../../promise/retry.js';
import { decodeAddress } from '../chain/address.js';
import { MAX_RAW } from '../chain/amount.js';
import { hashBlock, NO_BLOCK, type StateBlock } from '../chain/block.js';
import { nanoError } from '../errors.js';
import { MIN_INTERVAL, type Transfer } from '../plan/planner.js';
import { lockWallet } from '../wallet/files.js';
import type { Accounts } from './accounts.js';
import type { LiveOptions } from './options.js';
import { Publisher } from './publisher.js';
import { readRunRecord, type PendingBlock } from './run-record.js';
import { untrusted, type AccountState } from './verify.js';

const PASSING = /^ERR_(NANO_(RPC|UNCONFIRMED|UNTRUSTED)|NETWORK|TIMEOUT|HTTP_STATUS|BAD_RESPONSE)$/;

/** Makes a wallet's blocks, one at a time. */
export class Mover {
  /** The sends that were recorded and not dropped, in order. */
  get transfers(): Transfer[] {
    return [...this.#sends].flatMap(([hash, send]) =>
      this.publisher.dropped.has(hash) ? [] : send,
    );
  }

  /** The sends that the node lists as waiting and does not have, as after pruning. */
  readonly missingSends = new Set<string>();
  readonly #dust = new Set<string>();
  readonly #sends = new Map<string, Transfer>();

  private constructor(
    private readonly accounts: Accounts,
    private readonly publisher: Publisher,
    private readonly options: LiveOptions & {
      readonly pollInterval: number;
      readonly attempts: number;
      readonly minReceive: bigint;
    },
  ) {}

  /** Has the wallet to itself for the time of some work. */
  static async use<T>(
    action: string,
    { accounts, options }: { accounts: Accounts; options: LiveOptions },
    work: (mover: Mover) => Promise<T>,
  ): Promise<T> {
    const {
      minInterval = MIN_INTERVAL,
      pollInterval = 1000,
      confirmTimeout = 120_000,
      attempts = 10,
      minReceive = 0n,
    } = options;
    if (typeof minReceive !== 'bigint' || minReceive < 0n)
      throw invalidArgument(action, 'minReceive must be a bigint of raw, 0 or more', minReceive);
    checkPositive(action, { minInterval, pollInterval });
    checkDuration(action, { confirmTimeout });
    checkLimit(action, { attempts });
    const {
      wallet: { path },
      rpc,
      config,
    } = accounts;
    const settings = {
      ...options,
      minInterval,
      pollInterval,
      confirmTimeout,
      attempts,
      minReceive,
      path,
      rpc,
      config,
    };
    const unlock = lockWallet(action, path);
    try {
      return await work(
        new Mover(accounts, new Publisher(await readRunRecord(path), settings), settings),
      );
    } finally {
      unlock();
    }
  }

  /** Repeats a step while the node fails. Each attempt first finishes the block that is open. */
  persist<T>(step: () => Promise<T>): Promise<T> {
    const { attempts, pollInterval, signal, onEvent } = this.options;
    return retry(() => this.publisher.settle().then(step), {
      attempts,
      baseDelay: pollInterval,
      maxDelay: 300 * pollInterval,
      jitter: 0,
      signal,
      shouldRetry: (error) => error instanceof SundryError && PASSING.test(error.code),
      onRetry: ({ error }) => onEvent?.({ type: 'retrying', error }),
    });
  }

  /** Records a send, which the next step publishes. Without an amount, it sends all. */
  async recordSend({
    from,
    to,
    amount: wanted,
  }: Omit<Transfer, 'amount'> & Partial<Transfer>): Promise<void> {
    await this.publisher.awaitInterval();
    const state = await this.accounts.state(from);
    const amount = wanted ?? state.balance;
    if (amount === 0n) return;
    if (amount > state.balance)
      throw nanoError('ERR_NANO_RPC', `The balance of account ${from} has changed meanwhile`);
    const { addresses } = this.accounts.wallet;
    const change = {
      balance: state.balance - amount,
      link: decodeAddress(addresses[to]),
      representative: state.representative!,
    };
    const hash = await this.#record('send', state, {
      account: addresses[from],
      previous: state.frontier,
      ...change,
    });
    this.#sends.set(hash, { from, to, amount });
    this.options.onEvent?.({ type: 'sending', hash, from, to, amount });
  }

  /** The sends that wait for an account, but for those that have been found to be dust. */
  async waitingFor(index: number): Promise<string[]> {
    const { rpc, wallet } = this.accounts;
    const { minReceive } = this.options;
    const first = await rpc.receivable(wallet.addresses[index]);
    // Dust can fill the whole list. Our own sends count however small, so both lists are needed.
    const isCrowded = first.some((hash) => this.#dust.has(hash));
    const larger = isCrowded ? await rpc.receivable(wallet.addresses[index], minReceive) : [];
    return [...new Set([...larger, ...first])].filter((hash) => !this.#dust.has(hash));
  }

  /** Receives the confirmed sends that wait for an account. */
  async receiveAll(to: number): Promise<void> {
    const seen = new Set<string>();
    for (;;) {
      const fresh = (await this.waitingFor(to)).filter((hash) => !seen.has(hash));
      if (fresh.length === 0) return;
      for (const hash of fresh) await this.#receive(to, hash).then(() => seen.add(hash));
    }
  }

  async #receive(to: number, link: string): Promise<void> {
    const account = this.accounts.wallet.addresses[to];
    const info = await this.accounts.rpc.blockInfo(link);
    this.missingSends[info ? 'delete' : 'add'](link);
    if (!info?.isConfirmed) return;
    const { block: send, amount } = info;
    if (amount && amount < this.options.minReceive && !this.#isOurs(send)) {
      this.#dust.add(link);
      return;
    }
    const state = await this.accounts.state(to);
    // A false amount can do no harm: the ledger refuses such a receive.
    const isForUs = !send || (hashBlock(send) === link && send.link === decodeAddress(account));
    if (!isForUs || !amount || state.balance + amount > MAX_RAW)
      throw untrusted(`${link} is no send to ${account}`);
    const representative = state.representative ?? send?.representative ?? account;
    const block = {
      account,
      previous: state.frontier,
      representative,
      balance: state.balance + amount,
      link,
    };
    const hash = await this.#record(state.frontier === NO_BLOCK ? 'open' : 'receive', state, block);
    this.options.onEvent?.({ type: 'receiving', hash, to, amount });
    await this.publisher.settle();
  }

  #isOurs(send: StateBlock | undefined): boolean {
    const keys = this.accounts.wallet.addresses.map(decodeAddress);
    return send !== undefined && keys.includes(decodeAddress(send.account));
  }

  async #record(
    subtype: PendingBlock['subtype'],
    before: AccountState,
    block: StateBlock,
  ): Promise<string> {
    const work = await this.publisher.findWork(block, subtype);
    this.options.signal?.throwIfAborted();
    await this.publisher.keep({
      block: this.accounts.wallet.sign(block, before.balance),
      subtype,
      work,
    });
    return hashBlock(block);
  }
}

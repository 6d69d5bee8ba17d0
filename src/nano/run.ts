import { checkDuration, checkLimit } from '../core/checks/check.js';
import { sleep } from '../promise/sleep.js';
import { hashBlock } from './chain/block.js';
import { nanoError } from './errors.js';
import { Accounts, type AccountStatus } from './ledger/accounts.js';
import { isLive } from './ledger/is-live.js';
import { Mover } from './ledger/mover.js';
import type { LiveOptions, NanoNodeOptions } from './ledger/options.js';
import { readRunRecord } from './ledger/run-record.js';
import { Planner, type NoiseOptions, type Transfer } from './plan/planner.js';
import { secureRng } from './plan/secure-rng.js';
import { simulateNoise } from './plan/simulate.js';
import type { NanoWallet } from './wallet/wallet.js';

/** Options for {@link runNoise}. */
export interface RunNoiseOptions extends NoiseOptions, LiveOptions {
  /** Stops after this many. By default a live run goes on until its signal aborts, and a dry one plans 10. */
  readonly transfers?: number;
  /** The longest pause between a send and its receive. The shortest is an eleventh of it. @defaultValue 11000 */
  readonly maxReceiveDelay?: number;
}

/** What {@link walletStatus} found. */
export interface WalletStatus {
  /** The main account, and then the decoys. */
  readonly accounts: readonly AccountStatus[];
  /** Their balances, and what waits to be received, in raw. */
  readonly total: bigint;
  /** The hash of a block that a run has left open. The next live run or sweep finishes it. */
  readonly pending: string | undefined;
}

/** The least that the node's own wallet receives. */
const DUST_LIMIT = 1_000_000_000_000_000_000_000_000n;

const worthOf = ({ balance, receivable }: AccountStatus): bigint => balance + receivable;

/** Each account's proved balance. It changes nothing. */
export async function walletStatus(
  wallet: NanoWallet,
  options: NanoNodeOptions = {},
): Promise<WalletStatus> {
  const accounts = await new Accounts('walletStatus', wallet, options).statuses();
  const { pending } = await readRunRecord(wallet.path);
  const total = accounts.reduce((sum, account) => sum + worthOf(account), 0n);
  return { accounts, total, pending: pending && hashBlock(pending.block) };
}

/** Receives whatever waits, as after a crash between a send and its receive, and gives the balances. */
async function gather(accounts: Accounts, mover: Mover): Promise<bigint[]> {
  let statuses = await accounts.statuses();
  const waiting = [...statuses.keys()].filter((index) => statuses[index].receivable > 0n);
  for (const index of waiting) await mover.receiveAll(index);
  if (waiting.length > 0) statuses = await accounts.statuses();
  return statuses.map(({ balance }) => balance);
}

/**
 * Moves funds among a wallet's own accounts at random times, and gives the transfers. Without
 * `live: true` it signs nothing, and gives what it would do.
 */
export async function runNoise(
  wallet: NanoWallet,
  options: RunNoiseOptions,
): Promise<(Transfer & { readonly delay?: number })[]> {
  const action = 'runNoise';
  const planner = new Planner(action, options, secureRng);
  const accounts = new Accounts(action, wallet, options);
  const live = isLive(action, options);
  const { transfers = live ? Infinity : 10, maxReceiveDelay = 11_000, signal, onEvent } = options;
  checkLimit(action, { transfers });
  checkDuration(action, { maxReceiveDelay });
  if (!live) {
    const balances = (await accounts.statuses()).map(worthOf);
    return [...simulateNoise(balances, { ...options, transfers, rng: secureRng }).transfers];
  }

  const share = options.target / 1000n;
  const { minReceive = share < DUST_LIMIT ? share : DUST_LIMIT } = options;
  return Mover.use(action, { accounts, options: { ...options, minReceive } }, async (mover) => {
    await mover.persist(() => gather(accounts, mover));
    while (mover.transfers.length < transfers) {
      const delay = planner.delay(wallet.addresses.length);
      onEvent?.({ type: 'waiting', delay });
      await sleep(delay, signal);
      const transfer = await mover.persist(async () => {
        const next = planner.transfer(await gather(accounts, mover));
        if (next) await mover.recordSend(next);
        return next;
      });
      if (!transfer) continue;
      await mover.persist(() =>
        sleep((maxReceiveDelay * (1 + 10 * secureRng.float())) / 11, signal),
      );
      await mover.persist(() => mover.receiveAll(transfer.to));
    }
    return mover.transfers;
  });
}

/** The first account that a sweep is not done with, or -1. */
async function findUnswept(accounts: Accounts, mover: Mover, leavesDust: boolean): Promise<number> {
  for (const [index, { balance, receivable }] of (await accounts.statuses()).entries()) {
    if (index > 0 && balance > 0n) return index;
    if (receivable > 0n && (!leavesDust || (await mover.waitingFor(index)).length > 0))
      return index;
  }
  return -1;
}

/** Brings everything back to the main account, and gives the transfers. It too needs `live: true`. */
export async function sweepWallet(
  wallet: NanoWallet,
  options: LiveOptions = {},
): Promise<Transfer[]> {
  const action = 'sweepWallet';
  const accounts = new Accounts(action, wallet, options);
  if (!isLive(action, options)) {
    const amounts = (await accounts.statuses()).map(worthOf);
    return amounts.flatMap((amount, from) =>
      from > 0 && amount > 0n ? { from, to: 0, amount } : [],
    );
  }

  return Mover.use(action, { accounts, options }, async (mover) => {
    for (let from = 1; from < wallet.addresses.length; from++) {
      await mover.persist(async () => {
        await mover.receiveAll(from);
        if ((await accounts.state(from)).balance > 0n) await mover.recordSend({ from, to: 0 });
      });
    }
    // A node that lags can have hidden something, so the end is checked, and mended if need be.
    await mover.persist(async () => {
      await mover.receiveAll(0);
      const from = await findUnswept(accounts, mover, Boolean(options.minReceive));
      if (from < 0) return;
      await mover.receiveAll(from);
      if (from > 0) await mover.recordSend({ from, to: 0 });
      const [missing] = mover.missingSends;
      const why = missing
        ? `: the node lists the send ${missing} as waiting, and does not have that block. Use a node that keeps the whole ledger`
        : '';
      throw nanoError('ERR_NANO_UNCONFIRMED', `Account ${from} still has funds to move${why}`);
    });
    return mover.transfers;
  });
}

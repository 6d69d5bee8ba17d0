// The node's RPC, with its many ways of saying the same. Nothing here is believed yet.
import type { SundryError } from '../../core/errors/sundry-error.js';
import { isError } from '../../core/values/kind.js';
import { getOwn, isRecord } from '../../core/values/record.js';
import type { HttpOptions } from '../../network/http/options.js';
import { send } from '../../network/http/send.js';
import { rawOf } from '../chain/amount.js';
import { blockFromJson, blockToJson, type SignedBlock } from '../chain/block.js';
import { isHex } from '../chain/hex.js';
import type { NanoConfig } from '../config.js';
import { nanoError } from '../errors.js';

type Reply = Record<string, unknown>;

export interface BlockInfo {
  /** Undefined for a block from before state blocks. */
  readonly block: SignedBlock | undefined;
  readonly amount: bigint | undefined;
  readonly isConfirmed: boolean;
}

const ACCOUNTS_IN_REQUEST = 200;
const WORK_TIMEOUT = 300_000;

export const refusalOf = (error: unknown): string =>
  String((error as SundryError)?.details?.refusal ?? '');

/** A list, hashes with their amounts, or lists by account. An empty one is often `""`. */
function hashesIn(blocks: unknown): string[] {
  const entries = Array.isArray(blocks)
    ? blocks.map((hash) => [hash])
    : Object.entries(isRecord(blocks) ? blocks : {});
  return entries.flatMap(([key, inner]) => (isHex(key, 32) ? key.toUpperCase() : hashesIn(inner)));
}

const malformed = (action: string): Error =>
  nanoError('ERR_NANO_RPC', `The node's reply to ${action} is malformed`);

export class Rpc {
  constructor(
    private readonly config: NanoConfig,
    private readonly options: HttpOptions,
  ) {}

  /** The newest block and the balance, from one reply. Undefined for an account that is not opened. */
  async accountInfo(account: string): Promise<{ frontier: string; balance: bigint } | undefined> {
    const reply = await this.#unless(
      'Account not found',
      this.#call({ action: 'account_info', account }),
    );
    if (!reply) return undefined;
    const balance = rawOf(reply.balance);
    if (!isHex(reply.frontier, 32) || balance === undefined) throw malformed('account_info');
    return { frontier: reply.frontier.toUpperCase(), balance };
  }

  async blockInfo(hash: string): Promise<BlockInfo | undefined> {
    const reply = await this.#unless(
      'Block not found',
      this.#call({ action: 'block_info', json_block: 'true', hash }),
    );
    if (!reply) return undefined;
    if (!isRecord(reply.contents)) throw malformed('block_info');
    return {
      block: blockFromJson(reply.contents),
      amount: rawOf(reply.amount),
      isConfirmed: String(reply.confirmed) === 'true',
    };
  }

  /** By the order of `accounts`, not that of the reply. A balance is undefined where the node gave none. */
  async balances(
    accounts: readonly string[],
  ): Promise<{ balance: bigint | undefined; receivable: bigint }[]> {
    const found = [];
    for (let start = 0; start < accounts.length; start += ACCOUNTS_IN_REQUEST) {
      const asked = accounts.slice(start, start + ACCOUNTS_IN_REQUEST);
      const { balances } = await this.#call({ action: 'accounts_balances', accounts: asked });
      for (const account of asked) {
        const {
          balance,
          pending,
          receivable = pending,
        } = Object(getOwn(Object(balances), account)) as Reply;
        found.push({ balance: rawOf(balance), receivable: rawOf(receivable) ?? 0n });
      }
    }
    return found;
  }

  /** The first 100 sends that wait, of `least` raw or more. */
  async receivable(account: string, least = 0n): Promise<string[]> {
    const threshold = least > 0n ? String(least) : undefined;
    const ask = (action: string): Promise<Reply | undefined> =>
      this.#unless(
        'Account not found',
        this.#call({ action, account, count: '100', threshold, include_only_confirmed: 'true' }),
      );
    const reply = await ask('receivable').catch((error: unknown) => {
      // Its name before version 23.
      if (/unknown command/i.test(refusalOf(error))) return ask('pending');
      throw error;
    });
    return [...new Set(hashesIn(reply?.blocks))];
  }

  async work(hash: string, difficulty: string): Promise<string> {
    const key = this.config.apiKey || undefined;
    const { work } = await this.#call(
      { action: 'work_generate', hash, difficulty, key },
      WORK_TIMEOUT,
    );
    if (!isHex(work, 8)) throw malformed('work_generate');
    return work;
  }

  async process(
    block: SignedBlock,
    { subtype, work }: { subtype: string; work: string },
  ): Promise<void> {
    await this.#unless(
      'Old block',
      this.#call({
        action: 'process',
        json_block: 'true',
        subtype,
        block: { ...blockToJson(block), work },
      }),
    );
  }

  #unless(harmless: string, call: Promise<Reply>): Promise<Reply | undefined> {
    return call.catch((error: unknown) => {
      if (refusalOf(error).toLowerCase() !== harmless.toLowerCase()) throw error;
      return undefined;
    });
  }

  async #call(request: Reply & { action: string }, timeout = this.options.timeout): Promise<Reply> {
    const { rpcUrl: url, apiKey } = this.config;
    const { action } = request;
    const reply = await send(
      {
        action,
        url,
        init: {
          method: 'POST',
          headers: { 'content-type': 'application/json' },
          body: JSON.stringify(request),
        },
        // Whether a block is sent again is decided by looking it up.
        idempotent: action !== 'process',
        read: ({ json }) => json(),
      },
      { ...this.options, timeout },
    ).catch((error: unknown) => {
      if (apiKey && isError(error)) error.message = error.message.replaceAll(apiKey, '…');
      throw error;
    });
    if (!isRecord(reply)) throw malformed(action);
    if (reply.error === undefined) return reply;
    const text = String(reply.error);
    const refusal = (apiKey ? text.replaceAll(apiKey, '…') : text)
      .replace(/\p{Cc}/gu, ' ')
      .slice(0, 200);
    throw nanoError('ERR_NANO_RPC', `The node refused ${action}: ${refusal}`, { action, refusal });
  }
}

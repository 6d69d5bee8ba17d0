// A Nano node on loopback, written from the RPC's documentation. It shares no code with the SDK:
// hashes, signatures and work are judged by the nanocurrency package.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import * as nano from 'nanocurrency';

export const ZEROS = '0'.repeat(64);
/** Low enough to find at once. */
export const THRESHOLDS = {
  workSendBlockDifficulty: 'f000000000000000',
  workReceiveBlockDifficulty: 'c000000000000000',
};

export function judgeAccount(seed, index) {
  const privateKey = nano.deriveSecretKey(seed, index);
  const publicKey = nano.derivePublicKey(privateKey);
  return { privateKey, publicKey, address: nano.deriveAddress(publicKey, { useNanoPrefix: true }) };
}

const GENESIS = judgeAccount('9'.repeat(64), 0);
const hashOf = ({ account, previous, representative, balance, link }) =>
  nano.hashBlock({ account, previous, representative, balance, link });

function findWork(blockHash, threshold) {
  for (let nonce = 0; ; nonce++) {
    const work = nonce.toString(16).padStart(16, '0');
    if (nano.validateWork({ blockHash, work, threshold })) return work;
  }
}

export class Ledger {
  blocks = new Map();
  frontiers = new Map();
  /** Sends that are not received yet, by hash. */
  unreceived = new Map();
  requests = [];
  /** Every block that was offered to `process`, by hash. */
  offered = new Map();
  confirms = true;
  /** The milliseconds that a request takes to arrive. */
  latency = 0;
  /** Stands between a request and its answer. It gives the reply, or undefined to cut the connection. */
  intercept = (request, answer) => answer();

  constructor() {
    const block = {
      account: GENESIS.address,
      previous: ZEROS,
      representative: GENESIS.address,
      balance: String(10n ** 38n),
      link: ZEROS,
    };
    this.append(block, 10n ** 38n);
  }

  balanceOf = (address) => BigInt(this.blocks.get(this.frontiers.get(address))?.block.balance ?? 0);
  waitingFor = (address) =>
    [...this.unreceived].filter(([, { to }]) => to === nano.derivePublicKey(address));
  worthOf = (address) =>
    this.waitingFor(address).reduce((sum, [, { amount }]) => sum + amount, this.balanceOf(address));
  count = (action) => this.requests.filter((request) => request.action === action).length;

  append(block, amount) {
    const hash = hashOf(block);
    this.blocks.set(hash, { block: { type: 'state', ...block }, amount, confirmed: this.confirms });
    this.frontiers.set(block.account, hash);
    return hash;
  }

  /** A send that another wallet makes. */
  send({ privateKey, address }, to, amount) {
    const previous = this.frontiers.get(address);
    const data = {
      previous,
      work: null,
      representative: GENESIS.address,
      link: to,
      balance: String(this.balanceOf(address) - amount),
    };
    const hash = this.append(
      { ...nano.createBlock(privateKey, data).block, account: address },
      amount,
    );
    this.unreceived.set(hash, { to: nano.derivePublicKey(to), amount });
    return hash;
  }

  pay = (address, amount) => this.send(GENESIS, address, amount);

  /** Pays an account, and receives that as another wallet would. */
  fund({ privateKey, address }, amount) {
    const link = this.pay(address, amount);
    const data = {
      previous: this.frontiers.get(address) ?? null,
      work: null,
      representative: GENESIS.address,
      link,
      balance: String(this.balanceOf(address) + amount),
    };
    this.unreceived.delete(link);
    return this.append({ ...nano.createBlock(privateKey, data).block, account: address }, amount);
  }

  process({ block, subtype, json_block }) {
    if (json_block !== 'true' || typeof block.balance !== 'string')
      return { error: 'Block is invalid' };
    const { account, previous, signature, work, link } = block;
    const hash = hashOf(block);
    const publicKey = nano.derivePublicKey(account);
    const change = BigInt(block.balance) - this.balanceOf(account);
    this.offered.set(hash, { ...block, subtype });
    // The node holds the subtype against the account's present balance before it looks at the chain.
    if (previous !== ZEROS && !this.blocks.has(previous)) return { error: 'Gap previous block' };
    if ((subtype === 'send' && change >= 0n) || (subtype === 'receive' && change < 0n))
      return { error: 'Invalid block balance for given subtype' };
    if (this.blocks.has(hash)) return { error: 'Old block' };
    if (!nano.verifyBlock({ hash, signature, publicKey })) return { error: 'Bad signature' };
    if (previous !== (this.frontiers.get(account) ?? ZEROS)) return { error: 'Fork' };
    const kind = change < 0n ? 'send' : previous === ZEROS ? 'open' : 'receive';
    if (subtype !== kind) return { error: 'Invalid block balance for given subtype' };
    const threshold =
      THRESHOLDS[kind === 'send' ? 'workSendBlockDifficulty' : 'workReceiveBlockDifficulty'];
    if (
      !nano.validateWork({ blockHash: kind === 'open' ? publicKey : previous, work, threshold })
    ) {
      return { error: 'Block work is less than threshold' };
    }
    if (kind === 'send') this.unreceived.set(hash, { to: link, amount: -change });
    else {
      const source = this.unreceived.get(link);
      if (source?.to !== publicKey) return { error: 'Unreceivable' };
      if (source.amount !== change) return { error: 'Balance and amount delta do not match' };
      this.unreceived.delete(link);
    }
    return { hash: this.append(block, change < 0n ? -change : change) };
  }

  answer(request) {
    const { action, account, accounts, hash, difficulty } = request;
    if (action === 'process') return this.process(request);
    if (action === 'work_generate') return { work: findWork(hash, difficulty), hash };
    if (action === 'account_info') {
      const frontier = this.frontiers.get(account);
      return frontier
        ? { frontier, balance: String(this.balanceOf(account)) }
        : { error: 'Account not found' };
    }
    if (action === 'block_info') {
      const { block, amount, confirmed } = this.blocks.get(hash) ?? {};
      return block
        ? { contents: block, amount: String(amount), confirmed: String(confirmed) }
        : { error: 'Block not found' };
    }
    if (action === 'receivable') {
      const { threshold, count } = request;
      const found = this.waitingFor(account)
        .filter(([, { amount }]) => amount >= BigInt(threshold ?? 0))
        .slice(0, count);
      const amounts = Object.fromEntries(found.map(([hash, { amount }]) => [hash, String(amount)]));
      return { blocks: found.length === 0 ? '' : threshold ? amounts : Object.keys(amounts) };
    }
    if (action !== 'accounts_balances') return { error: 'Unknown command' };
    const entry = (address) => ({
      balance: String(this.balanceOf(address)),
      receivable: String(this.worthOf(address) - this.balanceOf(address)),
    });
    // A node need not keep the request's order.
    return {
      balances: Object.fromEntries(accounts.toSorted().map((address) => [address, entry(address)])),
    };
  }

  async listen() {
    const server = createServer(async (incoming, outgoing) => {
      const request = await json(incoming).catch(() => undefined);
      if (request) this.requests.push(request);
      if (this.latency) await sleep(this.latency);
      const reply = request && (await this.intercept(request, () => this.answer(request)));
      if (reply === undefined) outgoing.destroy();
      else outgoing.setHeader('content-type', 'application/json').end(JSON.stringify(reply));
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    this.config = { rpcUrl: `http://127.0.0.1:${server.address().port}`, ...THRESHOLDS };
    this.close = () => server.close().closeAllConnections();
    return this;
  }
}

import { readFileSync, statSync, symlinkSync } from 'node:fs';
import { openWallet, runNoise, sweepWallet, walletStatus } from 'sundrykit/network/nano';
import { describe, expect, test } from 'vitest';
import { sundryError } from '../support/errors.js';
import { describeShared, sharedJson } from '../support/shared.js';
import { judgeAccount, THRESHOLDS, ZEROS } from './ledger.js';
import { NANO, password, setUp } from './support.js';

/** Changes the replies to one action, the first `times` times. */
function alter(ledger, action, change, times = Infinity) {
  const inner = ledger.intercept;
  ledger.intercept = (request, answer) =>
    request.action === action && times-- > 0 ? change(answer, request) : inner(request, answer);
}

test('without live, nothing is signed or sent', async () => {
  const { ledger, wallet, accounts, options } = await setUp();
  ledger.fund(accounts[2], 5n);
  const dry = { ...options, live: undefined };
  expect(await runNoise(wallet, dry)).toHaveLength(10);
  expect(await sweepWallet(wallet, dry)).toEqual([{ from: 2, to: 0, amount: 5n }]);
  await expect(runNoise(wallet, { ...options, live: 'false' })).rejects.toEqual(
    sundryError('ERR_INVALID_ARGUMENT'),
  );
  expect([ledger.count('process'), ledger.count('work_generate')]).toEqual([0, 0]);
});

test('a run moves what it reports, and a sweep brings it all back, with what came from outside', async () => {
  const { ledger, wallet, accounts, options, funds } = await setUp();
  const transfers = await runNoise(wallet, {
    ...options,
    config: { ...options.config, apiKey: 'key' },
    transfers: 12,
  });
  const expected = [funds, 0n, 0n, 0n];
  for (const { from, to, amount } of transfers)
    [expected[from], expected[to]] = [expected[from] - amount, expected[to] + amount];
  expect([transfers.length, accounts.map(({ address }) => ledger.balanceOf(address))]).toEqual([
    12,
    expected,
  ]);
  expect(new Set(ledger.requests.filter(({ key }) => key).map(({ action }) => action))).toEqual(
    new Set(['work_generate']),
  );

  ledger.pay(accounts[3].address, 1n);
  expect(await walletStatus(wallet, options)).toMatchObject({
    total: funds + 1n,
    accounts: expected.map((balance) => ({ balance })),
  });
  await sweepWallet(wallet, options);
  expect([ledger.balanceOf(accounts[0].address), ledger.unreceived.size]).toEqual([funds + 1n, 0]);
});

test('an account that is not found is unopened, and its first work is on its public key', async () => {
  const { ledger, wallet, accounts, options } = await setUp({ funds: 0n });
  ledger.pay(accounts[1].address, NANO);
  await sweepWallet(wallet, options);
  const [[opening]] = ledger.offered;
  expect(ledger.balanceOf(accounts[0].address)).toBe(NANO);
  expect(ledger.requests.filter(({ action }) => action === 'work_generate')).toMatchObject([
    { hash: accounts[1].publicKey, difficulty: THRESHOLDS.workReceiveBlockDifficulty },
    { hash: opening, difficulty: THRESHOLDS.workSendBlockDifficulty },
    { hash: accounts[0].publicKey },
  ]);
});

test.each([
  ['an empty array', (hashes) => hashes],
  ['hashes with amounts', (hashes) => Object.fromEntries(hashes.map((hash) => [hash, '1']))],
  [
    'hashes with sources',
    (hashes) => Object.fromEntries(hashes.map((hash) => [hash, { amount: '1', source: 'nano_1' }])),
  ],
  ['a list or "" by account', (hashes, account) => ({ [account]: hashes.length ? hashes : '' })],
  ['each hash twice', (hashes) => [...hashes, ...hashes.map((hash) => hash.toLowerCase())]],
])('receivable blocks are understood as %s', async (_, shape) => {
  const { ledger, wallet, accounts, options, funds } = await setUp();
  for (const amount of [1n, 2n]) ledger.pay(accounts[0].address, amount);
  alter(ledger, 'receivable', (answer, { account }) => ({
    blocks: shape(answer().blocks || [], account),
  }));
  await sweepWallet(wallet, options);
  expect([ledger.balanceOf(accounts[0].address), ledger.count('process')]).toEqual([funds + 3n, 2]);
});

test('a node from before version 23 is asked for pending blocks', async () => {
  const { ledger, wallet, accounts, options, funds } = await setUp();
  ledger.pay(accounts[0].address, 1n);
  alter(ledger, 'receivable', () => ({ error: 'Unknown command' }));
  alter(ledger, 'pending', (_, request) => ledger.answer({ ...request, action: 'receivable' }));
  await sweepWallet(wallet, options);
  expect(ledger.balanceOf(accounts[0].address)).toBe(funds + 1n);
});

test('a send that is not confirmed is not received', async () => {
  const { ledger, wallet, accounts, options } = await setUp();
  ledger.confirms = false;
  ledger.pay(accounts[1].address, 1n);
  await expect(sweepWallet(wallet, { ...options, attempts: 2 })).rejects.toEqual(
    sundryError('ERR_NANO_UNCONFIRMED'),
  );
  expect(ledger.count('process')).toBe(0);
});

describe('a node that lies gets no block', () => {
  const outsider = judgeAccount('1'.repeat(64), 0);
  const LIES = {
    'a stale balance with a fresh frontier': ({ ledger }) =>
      alter(ledger, 'account_info', (answer) => ({ ...answer(), balance: String(NANO) })),
    'a false balance, with a block to match': ({ ledger }) => {
      LIES['a stale balance with a fresh frontier']({ ledger });
      alter(ledger, 'block_info', (answer) => ({
        contents: { ...answer().contents, balance: String(NANO) },
      }));
    },
    'a frontier of its own making': ({ ledger, accounts: [{ address }] }) => {
      const { block } = ledger.blocks.get(ledger.frontiers.get(address));
      ledger.append({ ...block, balance: String(50n * NANO) }, 0n);
    },
    "another account's frontier": ({ ledger, accounts: [{ address }] }) =>
      ledger.frontiers.set(address, ledger.fund(outsider, 50n * NANO)),
    'an epoch block that changes the balance': ({ ledger, accounts: [{ address }] }) =>
      appendEpoch(ledger, address, 50n * NANO),
    'weak work': ({ ledger }) => {
      Object.assign(ledger.config, { workSendBlockDifficulty: 'ffffffffffffff00' });
      alter(ledger, 'work_generate', () => ({ work: '0'.repeat(16) }));
    },
  };

  test.each(Object.keys(LIES))('%s', async (lie) => {
    const world = await setUp();
    LIES[lie](world);
    const config = { ...world.options.config, ...world.ledger.config };
    await expect(runNoise(world.wallet, { ...world.options, config, attempts: 2 })).rejects.toEqual(
      sundryError('ERR_NANO_UNTRUSTED'),
    );
    expect(world.ledger.count('process')).toBe(0);
  });

  test('a negative amount to receive, which would be a send', async () => {
    const { ledger, wallet, accounts, options } = await setUp();
    ledger.pay(accounts[0].address, 1n);
    alter(ledger, 'block_info', (answer) => ({ ...answer(), amount: '-5' }));
    await expect(sweepWallet(wallet, { ...options, attempts: 1 })).rejects.toEqual(
      sundryError('ERR_NANO_UNTRUSTED'),
    );
    expect(ledger.count('process')).toBe(0);
  });
});

function appendEpoch(ledger, account, balance = ledger.balanceOf(account)) {
  const previous = ledger.frontiers.get(account);
  const link = Buffer.from('epoch v2 block').toString('hex').toUpperCase().padEnd(64, '0');
  ledger.append(
    {
      ...ledger.blocks.get(previous).block,
      previous,
      balance: String(balance),
      link,
      signature: ZEROS + ZEROS,
    },
    0n,
  );
}

test('a true epoch block is proved by the block before it', async () => {
  const { ledger, wallet, accounts, options, funds, worth } = await setUp();
  appendEpoch(ledger, accounts[0].address);
  expect([(await runNoise(wallet, { ...options, transfers: 1 })).length, worth()]).toEqual([
    1,
    funds,
  ]);
});

describe('a send whose outcome is unknown is never made a second time', () => {
  test.each([
    ['the request is lost', () => undefined],
    ['the reply is lost', (answer) => void answer()],
    ['the reply never comes', (answer) => answer() && new Promise(() => {})],
    ['the node falsely says Fork', () => ({ error: 'Fork' })],
    ['the node takes it, and falsely says Fork', (answer) => answer() && { error: 'Fork' }],
    ['the node wants more work', () => ({ error: 'Block work is less than threshold' })],
    ['the node lacks the block before it', () => ({ error: 'Gap previous block' })],
  ])('when %s', async (_, fault) => {
    const { ledger, wallet, options, sends, funds, worth } = await setUp();
    const onDisk = [];
    ledger.intercept = (request, answer) => {
      if (request.subtype !== 'send') return answer();
      const { block } = JSON.parse(readFileSync(`${wallet.path}.run`, 'utf8')).pending;
      expect(request.block).toMatchObject(block);
      return onDisk.push(block.signature) === 1 ? fault(answer) : answer();
    };
    await runNoise(wallet, { ...options, transfers: 1, timeout: 2000 });
    expect([new Set(onDisk).size, sends().length, worth(), ledger.unreceived.size]).toEqual([
      1,
      1,
      funds,
      0,
    ]);
  });

  test('when the run ends first, and the next one finishes it', async () => {
    const { ledger, wallet, options, sends } = await setUp();
    ledger.confirms = false;
    await expect(runNoise(wallet, { ...options, confirmTimeout: 0, attempts: 2 })).rejects.toEqual(
      sundryError('ERR_NANO_UNCONFIRMED'),
    );
    const [[hash]] = sends();
    expect([
      (await walletStatus(wallet, options)).pending,
      statSync(`${wallet.path}.run`).mode & 0o777,
    ]).toEqual([hash, 0o600]);

    ledger.confirms = ledger.blocks.get(hash).confirmed = true;
    await sweepWallet(wallet, options);
    expect([sends().length, (await walletStatus(wallet, options)).pending]).toEqual([2, undefined]);
  });
});

test("a send that loses to the owner's own payment is dropped, and the run goes on", async () => {
  const { ledger, wallet, accounts, options, funds, worth } = await setUp();
  alter(
    ledger,
    'process',
    (answer) => ledger.send(accounts[0], judgeAccount('1'.repeat(64), 0).address, NANO) && answer(),
    1,
  );
  const events = [];
  const transfers = await runNoise(wallet, {
    ...options,
    transfers: 1,
    onEvent: ({ type }) => events.push(type),
  });
  expect([transfers.length, worth()]).toEqual([1, funds - NANO]);
  expect(events.join(' ')).toBe(
    'waiting sending dropped retrying waiting sending confirmed receiving confirmed',
  );
});

test('two runs cannot share a wallet, even by another name, and a long wait can be aborted', async () => {
  const { ledger, wallet, options } = await setUp();
  const controller = new AbortController();
  const waits = [];
  const config = { ...options.config, mixDelayMean: 20 };
  const first = runNoise(wallet, {
    ...options,
    config,
    signal: controller.signal,
    onEvent: ({ delay }) => waits.push(delay),
  });
  await expect.poll(() => waits[0], { timeout: 60_000 }).toBeGreaterThan(2 ** 31);
  symlinkSync(wallet.path, `${wallet.path}.link`);
  const second = await openWallet(`${wallet.path}.link`, { password });
  await expect(sweepWallet(second, options)).rejects.toEqual(sundryError('ERR_LOCKED'));
  controller.abort('stop');
  await expect(first).rejects.toBe('stop');
  expect([await sweepWallet(second, options), ledger.count('process')]).toEqual([[], 0]);
});

test('the minimum interval holds across runs', async () => {
  const { wallet, options } = await setUp();
  const times = [];
  const onEvent = ({ type }) => type === 'sending' && times.push(Date.now());
  await runNoise(wallet, { ...options, transfers: 1, onEvent });
  await sweepWallet(wallet, { ...options, minInterval: 700, onEvent });
  expect(times[1] - times[0]).toBeGreaterThanOrEqual(700);
});

test("a node's error does not pass the API key on", async () => {
  const { ledger, wallet, options } = await setUp();
  alter(ledger, 'work_generate', (_, { key }) => ({ error: `Bad key ${key}` }));
  const error = await runNoise(wallet, {
    ...options,
    attempts: 1,
    config: { ...options.config, apiKey: 's3cret' },
  }).catch((e) => e);
  expect(JSON.stringify(error)).toMatch(/^(?!.*s3cret).*Bad key …/);
});

describeShared("the node's documented replies", () => {
  const replies = (name) =>
    [sharedJson(`data/nano/rpc/${name}.json`)].flat().map((each) => each.response ?? each);
  const rpcAnswering = async (reply) => {
    const { Rpc } = await import('../../src/nano/ledger/rpc.js');
    return new Rpc({ rpcUrl: 'http://127.0.0.1:1' }, { fetch: async () => Response.json(reply) });
  };

  test('account_info', async () => {
    for (const reply of replies('account_info')) {
      expect(await (await rpcAnswering(reply)).accountInfo('a')).toEqual({
        frontier: reply.frontier,
        balance: BigInt(reply.balance),
      });
    }
    expect(
      await (await rpcAnswering(replies('account_info-not-found')[0])).accountInfo('a'),
    ).toBeUndefined();
  });

  test('receivable', async () => {
    const [{ blocks }] = replies('receivable');
    for (const reply of replies('receivable'))
      expect(await (await rpcAnswering(reply)).receivable('a')).toEqual(blocks);
    expect(await (await rpcAnswering(replies('receivable-empty')[0])).receivable('a')).toEqual([]);
  });

  test('accounts_balances, with its three ways of failing', async () => {
    for (const reply of replies('accounts_balances')) {
      const entries = Object.entries({ ...reply.errors, ...reply.balances }).reverse();
      expect(
        await (await rpcAnswering(reply)).balances(entries.map(([address]) => address)),
      ).toEqual(
        entries.map(([, { balance, receivable = 0 }]) => ({
          balance: balance && BigInt(balance),
          receivable: BigInt(receivable),
        })),
      );
    }
  });

  test('work_generate and process', async () => {
    const [reply] = replies('work_generate');
    expect(await (await rpcAnswering(reply)).work(reply.hash, reply.difficulty)).toBe(reply.work);
    const { ledger, wallet, options } = await setUp();
    await runNoise(wallet, { ...options, transfers: 1 });
    const [{ request: documented }] = sharedJson('data/nano/rpc/process.json');
    const ours = ledger.requests.find(({ action }) => action === 'process');
    expect({ ...ours, block: null }).toEqual({ ...documented, block: null });
    expect([...Object.keys(ours.block), 'link_as_account'].sort()).toEqual(
      Object.keys(documented.block).sort(),
    );
  });
});

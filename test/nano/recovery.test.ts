import { runNoise, sweepWallet, unstickWallet, walletStatus } from 'sundrykit/network/nano';
import { expect, test } from 'vitest';
import { sundryError } from '../support/errors.js';
import { judgeAccount } from './ledger.js';
import { NANO, setUp } from './support.js';

const stranger = judgeAccount('7'.repeat(64), 0).address;

/** A run that has recorded a send from the main account, and has ended before the node got it. */
async function withOpenSend() {
  const world = await setUp({ count: 2 });
  const { ledger, wallet, options } = world;
  ledger.latency = 5;
  ledger.intercept = (request, answer) => (request.action === 'process' ? undefined : answer());
  await expect(runNoise(wallet, { ...options, attempts: 1 })).rejects.toThrow();
  ledger.intercept = (_, answer) => answer();
  return world;
}

test('a payment with another wallet, whatever it leaves, displaces an open send', async () => {
  const { ledger, wallet, accounts, options, funds } = await withOpenSend();
  ledger.send(accounts[0], stranger, funds - 1n);
  await sweepWallet(wallet, options);
  expect(await walletStatus(wallet, options)).toMatchObject({ total: 1n, pending: undefined });
});

test('a stuck block is explained, and cleared only when it can never count', async () => {
  const { ledger, wallet, accounts, options, funds } = await withOpenSend();
  const look = (live) => unstickWallet(wallet, { config: options.config, live });
  expect(await look(true)).toMatchObject({ state: 'unsent', canClear: false, isCleared: false });
  ledger.confirms = false;
  const rival = ledger.send(accounts[0], stranger, funds - 1n);
  expect(await look(true)).toMatchObject({ state: 'unproved', isCleared: false });
  ledger.blocks.get(rival).confirmed = true;
  expect(await look(false)).toMatchObject({ state: 'displaced', canClear: true, isCleared: false });
  expect([(await look(true)).isCleared, await look(true)]).toEqual([true, undefined]);
});

test("strangers' dust costs no work and hides no payment, and our own small sends arrive", async () => {
  const { ledger, wallet, accounts, options } = await setUp({ count: 2 });
  for (let i = 0; i < 120; i++) ledger.pay(accounts[0].address, 1n);
  ledger.pay(accounts[0].address, NANO);
  ledger.send(accounts[0], accounts[1].address, 1n);
  await runNoise(wallet, { ...options, transfers: 1 });
  expect([ledger.count('work_generate'), ledger.unreceived.size]).toEqual([4, 120]);
  await sweepWallet(wallet, { ...options, minReceive: 2n });
  expect([ledger.balanceOf(accounts[1].address), ledger.unreceived.size]).toEqual([0n, 120]);
});

test('a sweep names the send that the node has lost', async () => {
  const { ledger, wallet, accounts, options } = await setUp({ count: 2 });
  const hash = ledger.pay(accounts[1].address, NANO);
  ledger.blocks.delete(hash);
  await expect(sweepWallet(wallet, { ...options, attempts: 2 })).rejects.toEqual(
    sundryError('ERR_NANO_UNCONFIRMED', hash),
  );
});

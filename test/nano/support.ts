import { createCipheriv, pbkdf2Sync, randomBytes } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openWallet } from 'sundrykit/network/nano';
import { onTestFinished } from 'vitest';
import { temporaryFolder } from '../support/processes.js';
import { judgeAccount, Ledger } from './ledger.js';

export const NANO = 10n ** 30n;
export const password = 'Corrèct horse 1';
/** BIP39's vector for an entropy of zeros, which is so the legacy seed. */
export const ZERO_MNEMONIC = `${'abandon '.repeat(23)}art`;
export const accountsOf = (count) =>
  Array.from({ length: count }, (_, i) => judgeAccount('0'.repeat(64), i));

/** A wallet as docs/nano.md specifies it, with so few rounds that it opens at once. */
export function writeQuickWallet(accounts) {
  const path = join(temporaryFolder(), 'wallet.json');
  const [salt, nonce] = [randomBytes(16), randomBytes(12)];
  const cipher = createCipheriv('aes-256-gcm', pbkdf2Sync(password, salt, 10, 32, 'sha512'), nonce);
  cipher.setAAD(Buffer.from('sundrykit-nano-wallet 1'));
  const content = JSON.stringify({ privateKeys: accounts.map(({ privateKey }) => privateKey) });
  const data =
    cipher.update(content, 'utf8', 'hex') +
    cipher.final('hex') +
    cipher.getAuthTag().toString('hex');
  const hex = { salt: salt.toString('hex'), nonce: nonce.toString('hex'), data };
  writeFileSync(
    path,
    JSON.stringify({ format: 'sundrykit-nano-wallet', version: 1, rounds: 10, ...hex }),
  );
  return path;
}

/** A ledger, a wallet whose main account has `funds`, and options for a live run without waits. */
export async function setUp({ count = 4, funds = 100n * NANO + 7n } = {}) {
  const ledger = await new Ledger().listen();
  onTestFinished(() => ledger.close());
  const accounts = accountsOf(count);
  if (funds > 0n) ledger.fund(accounts[0], funds);
  const wallet = await openWallet(writeQuickWallet(accounts), { password });
  const config = { ...ledger.config, mixDelayMean: -20 };
  const options = {
    config,
    target: 10n * NANO,
    live: true,
    minInterval: 1,
    pollInterval: 1,
    maxReceiveDelay: 0,
  };
  const worth = () => accounts.reduce((sum, { address }) => sum + ledger.worthOf(address), 0n);
  const sends = () => [...ledger.offered].filter(([, { subtype }]) => subtype === 'send');
  return { ledger, accounts, wallet, options, funds, worth, sends };
}

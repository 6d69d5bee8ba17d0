import fc from 'fast-check';
import * as judge from 'nanocurrency';
import * as nano from 'sundrykit/network/nano';
import { expect, test } from 'vitest';
import { sundryError } from '../support/errors.js';
import { describeShared, sharedJson } from '../support/shared.js';
import { accountsOf, ZERO_MNEMONIC } from './support.js';

const hex32 = fc
  .uint8Array({ minLength: 32, maxLength: 32 })
  .map((bytes) => Buffer.from(bytes).toString('hex').toUpperCase());
const raw = fc.bigInt(0n, 2n ** 128n - 1n);

describeShared("Nano's published examples", () => {
  test('seeds and keys', () => {
    const { seedToKey, privateToPublic } = sharedJson('data/nano/keys.json');
    for (const { seed, index, private: privateKey } of seedToKey) {
      expect(nano.deriveAccounts(seed, { count: index + 1 })[index].privateKey).toBe(privateKey);
    }
    for (const { private: key, public: publicKey, account } of [seedToKey[0], ...privateToPublic]) {
      expect(nano.accountOf(key)).toMatchObject({
        publicKey,
        ...(account && { address: account }),
      });
    }
  });

  test('BIP44', () => {
    for (const { mnemonic, passphrase, accounts } of sharedJson('data/nano/bip39-bip44.json')) {
      expect(nano.deriveAccounts(mnemonic, { derivation: 'bip44', passphrase, count: 3 })).toEqual(
        accounts.map((each) => ({
          address: each.account,
          publicKey: each.public.toUpperCase(),
          privateKey: each.private.toUpperCase(),
        })),
      );
    }
  });

  test('state blocks, of which one is published wrongly', () => {
    for (const { hash, privateKey, block: json, recomputed } of sharedJson(
      'data/nano/state-blocks.json',
    )) {
      const block = { ...json, balance: BigInt(json.balance) };
      expect(nano.hashBlock(block)).toBe(recomputed.hash ?? hash);
      expect(nano.verifyBlock(block)).toBe(recomputed.signatureVerifies);
      expect(nano.workDifficulty(nano.workRoot(block), json.work)).toBe(recomputed.workValue);
      // A signer may choose its nonce, so not every published signature is the usual one.
      if (privateKey) expect(nano.verifyBlock(nano.signBlock(block, privateKey))).toBe(true);
    }
  });

  test('work, of which one is published wrongly', () => {
    const { examples, thresholds } = sharedJson('data/nano/work.json');
    for (const { root, work, recomputedDifficulty } of examples)
      expect(nano.workDifficulty(root, work)).toBe(recomputedDifficulty);
    expect(nano.readNanoConfig()).toMatchObject({
      workSendBlockDifficulty: thresholds.epoch2SendOrChange,
      workReceiveBlockDifficulty: thresholds.epoch2ReceiveOpenOrEpoch,
    });
  });
});

test("addresses, hashes and signatures are nanocurrency's", () => {
  const property = fc.property(hex32, hex32, hex32, raw, (secretKey, previous, link, balance) => {
    const { address, publicKey } = nano.accountOf(secretKey);
    const old = judge.deriveAddress(judge.derivePublicKey(secretKey));
    expect([address, nano.decodeAddress(old)]).toEqual([old.replace('xrb_', 'nano_'), publicKey]);
    const block = {
      account: address,
      previous,
      representative: nano.encodeAddress(link),
      balance,
      link,
    };
    const hash = judge.hashBlock({ ...block, balance: String(balance) });
    const signed = nano.signBlock(block, secretKey);
    expect([nano.hashBlock(block), signed.signature]).toEqual([
      hash,
      judge.signBlock({ hash, secretKey }),
    ]);
    expect([
      nano.verifyBlock(signed),
      nano.verifyBlock({ ...signed, balance: balance ^ 1n }),
    ]).toEqual([true, false]);
  });
  fc.assert(property, { seed: 1, numRuns: 25 });
});

test('one wrong letter in an address is noticed', () => {
  const [{ address }] = accountsOf(1);
  for (let i = 5; i < address.length; i++) {
    const slip = address.slice(0, i) + (address[i] === '3' ? '1' : '3') + address.slice(i + 1);
    expect(() => nano.decodeAddress(slip)).toThrow(sundryError('ERR_INVALID_ADDRESS'));
  }
});

test('a mnemonic is read however it was written down, and the two derivations differ', () => {
  const numbered = ZERO_MNEMONIC.split(' ').map((word, i) => `${i + 1}. ${word.toUpperCase()}\r\n`);
  for (const mnemonic of [ZERO_MNEMONIC, `\ufeff${numbered.join('')}`]) {
    expect(nano.deriveAccounts(mnemonic, { count: 3 })).toEqual(accountsOf(3));
  }
  expect(nano.deriveAccounts(ZERO_MNEMONIC, { derivation: 'bip44' })).not.toEqual(accountsOf(1));
});

test.each([
  ['abandon art', 'must have 24 words, and has 2'],
  [ZERO_MNEMONIC.replace('art', 'arrt'), 'at place 24'],
  [ZERO_MNEMONIC.replace('art', 'zoo'), 'checksum'],
])('%# a wrong mnemonic is refused without showing a word', (mnemonic, message) => {
  expect(() => nano.deriveAccounts(mnemonic)).toThrow(sundryError('ERR_INVALID_MNEMONIC', message));
  expect(() => nano.deriveAccounts(mnemonic)).not.toThrow(/abandon|arrt|zoo/);
});

test('amounts are exact both ways', () => {
  const property = fc.property(raw, (amount) => {
    expect(nano.formatNano(amount)).toBe(
      judge.convert(String(amount), { from: 'raw', to: 'NANO' }),
    );
    expect(nano.parseNano(nano.formatNano(amount))).toBe(amount);
  });
  fc.assert(property, { seed: 1, examples: [[0n], [1n], [10n ** 31n]] });
  for (const text of ['', '.', '1,5', '-1', '1e3', `0.${'1'.repeat(31)}`, 1.5]) {
    expect(() => nano.parseNano(text)).toThrow(sundryError('ERR_INVALID_ARGUMENT'));
  }
});

test('local work is valid, and can be stopped', async () => {
  const [blockHash, threshold] = ['A'.repeat(64), 'ff00000000000000'];
  expect(
    judge.validateWork({
      blockHash,
      threshold,
      work: await nano.generateWork(blockHash, threshold),
    }),
  ).toBe(true);
  const endless = nano.generateWork(blockHash, 'f'.repeat(16), { signal: AbortSignal.timeout(5) });
  await expect(endless).rejects.toMatchObject({ name: 'TimeoutError' });
});

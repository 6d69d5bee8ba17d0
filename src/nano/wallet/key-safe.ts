import { createCipheriv, createDecipheriv, generateKeySync, randomBytes } from 'node:crypto';
import type { NanoAccount } from '../chain/keys.js';

/**
 * Holds private keys encrypted, under a key that lives outside JavaScript's heap, so that a heap
 * snapshot of a long run does not show them. Code in the same process can still ask for them.
 */
export class KeySafe {
  readonly #key = generateKeySync('aes', { length: 256 });
  readonly #sealed = new Map<string, { nonce: Buffer; data: Buffer }>();

  constructor(accounts: readonly NanoAccount[]) {
    for (const { publicKey, privateKey } of accounts) {
      const nonce = randomBytes(16);
      const data = createCipheriv('aes-256-ctr', this.#key, nonce).update(privateKey, 'hex');
      this.#sealed.set(publicKey, { nonce, data });
    }
  }

  has(publicKey: string): boolean {
    return this.#sealed.has(publicKey);
  }

  /** Decrypts one key for the time of some work. */
  use<T>(publicKey: string, work: (privateKey: string) => T): T {
    const { nonce, data } = this.#sealed.get(publicKey)!;
    const bytes = createDecipheriv('aes-256-ctr', this.#key, nonce).update(data);
    try {
      return work(bytes.toString('hex'));
    } finally {
      bytes.fill(0);
    }
  }
}

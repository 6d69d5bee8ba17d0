import { createHash, createPrivateKey, createPublicKey, sign, verify } from 'node:crypto';
import createTestnet from 'hyperdht/testnet.js';
import { NameNode } from 'sundrykit/network/names';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';

/** A DHT on loopback for the test file. Its nodes are closed after each test. */
export function useLoopbackDht() {
  const opened = [];
  const dht = {
    net: undefined,
    /** The options for a Hyperswarm that knows this DHT alone. */
    swarm: (options = {}) => ({ dht: dht.net.createNode(options) }),
    node: (options = {}) =>
      dht.closeLater(new NameNode({ swarm: dht.swarm(), timeout: 60_000, ...options })),
    closeLater: (closable) => (opened.push(closable), closable),
  };
  beforeAll(async () => void (dht.net = await createTestnet(3)));
  afterEach(async () => {
    for (const closable of opened.splice(0).reverse()) await closable.close();
  });
  afterAll(() => dht.net.destroy());
  return dht;
}

export const eventually = (read) => expect.poll(read, { timeout: 60_000 });
export const readOnly = ({ publicKey }) => ({ keypair: { publicKey } });

// The format as docs/names.md gives it, on Node's own Ed25519.
const hex = (text) => Buffer.from(text, 'hex');

function signedBytes({ publicKey, version, json }) {
  const versionBytes = Buffer.alloc(8);
  versionBytes.writeBigUInt64BE(BigInt(version));
  return Buffer.concat([
    Buffer.from('sundrykit-names record 1\n'),
    hex(publicKey),
    versionBytes,
    Buffer.from(json),
  ]);
}

export function recordOf({ publicKey, secretKey }, version, json) {
  const der = hex(`302e020100300506032b657004220420${secretKey.slice(0, 64)}`);
  const key = createPrivateKey({ key: der, format: 'der', type: 'pkcs8' });
  const signature = sign(null, signedBytes({ publicKey, version, json }), key).toString('hex');
  return { publicKey, version, json, signature };
}

export function isSigned(record) {
  const der = hex(`302a300506032b6570032100${record.publicKey}`);
  const key = createPublicKey({ key: der, format: 'der', type: 'spki' });
  return verify(null, signedBytes(record), key, hex(record.signature));
}

export const topicOf = ({ publicKey }) =>
  createHash('sha256').update('sundrykit-names topic 1\n').update(hex(publicKey)).digest();

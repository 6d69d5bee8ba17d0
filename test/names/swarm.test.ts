import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { inspect } from 'node:util';
import Hyperswarm from 'hyperswarm';
import { generateKeyPair, NameNode } from 'sundrykit/network/names';
import { describe, expect, test } from 'vitest';
import { sundryError } from '../support/errors.js';
import { eventually, isSigned, readOnly, recordOf, topicOf, useLoopbackDht } from './support.js';

const dht = useLoopbackDht();

test("hypns's story: publish, copy, update, and write from another machine", async () => {
  const instance = await dht.node({ persist: false }).open();
  expect(await instance.ready()).toEqual({ status: 'unpublished', peers: 0 });
  const published = instance.publish({ text: 'blue' });
  expect([instance.latest, isSigned(instance.record)]).toEqual([{ text: 'blue' }, true]);
  expect(await published).toEqual({ version: instance.record.version, peers: 0 });

  const peerNode = dht.node();
  const copy = await peerNode.open(readOnly(instance));
  expect(await copy.ready()).toEqual({ status: 'found', peers: 1 });
  expect(copy.latest).toEqual({ text: 'blue' });
  await expect(copy.publish(1)).rejects.toEqual(sundryError('ERR_READ_ONLY'));

  const seen = [];
  copy.on('update', ({ text }) => seen.push(text)).once('update', () => seen.push('once'));
  expect(await instance.publish({ text: 'red' })).toMatchObject({ peers: 1 });
  const writer = await peerNode.open({ keypair: instance.keypair });
  await writer.publish({ text: 'mauve' });
  expect([seen, instance.latest]).toEqual([['red', 'once', 'mauve'], { text: 'mauve' }]);
  expect([copy.writable, writer.writable]).toEqual([false, true]);
  expect([...peerNode.instances]).toEqual([[instance.publicKey, writer]]);
  expect(peerNode.swarm.connections.size).toBe(1);
  expect(JSON.stringify(writer) + inspect(writer)).not.toContain(
    writer.keypair.secretKey.slice(0, 64),
  );
});

test('a third peer resolves a name after its publisher has gone', async () => {
  const publisher = dht.node();
  const name = await publisher.open();
  await name.publish('hello');
  await (await dht.node().open(readOnly(name))).ready();
  await publisher.close();

  const third = dht.node();
  expect(await third.resolve(name.publicKey.toUpperCase())).toBe('hello');
  expect(third.instances.size).toBe(0);
});

test('two writers that were apart converge, on the later value', async () => {
  const keypair = generateKeyPair();
  const [laptop, phone] = [dht.node(), dht.node()];
  const onLaptop = await laptop.open({ keypair });
  for (const draft of [1, 2, 3]) await onLaptop.publish(`laptop ${draft}`);
  await laptop.swarm.suspend();
  const onPhone = await phone.open({ keypair });
  await onPhone.publish('phone');
  expect([onLaptop.latest, onPhone.latest]).toEqual(['laptop 3', 'phone']);

  await laptop.swarm.resume();
  await eventually(() => onLaptop.record).toEqual(onPhone.record);
  expect(onLaptop.latest).toBe('phone');
});

test('records of one version converge too, and a slow clock still wins next', async () => {
  const keypair = generateKeyPair();
  const version = Date.now() + 1e9;
  const names = await Promise.all([0, 1, 2].map(() => dht.node().open({ keypair })));
  await Promise.all(
    names.map((name, i) => name.offer(recordOf(keypair, version, `"${'bca'[i]}"`))),
  );
  await eventually(() => names.map(({ latest }) => latest)).toEqual(['c', 'c', 'c']);
  expect(await names[0].publish('a')).toMatchObject({ version: version + 1 });
  await eventually(() => names.map(({ latest }) => latest)).toEqual(['a', 'a', 'a']);
});

test('nobody reachable is told apart from never published', async () => {
  const keypair = generateKeyPair();
  await expect(dht.node().resolve(keypair.publicKey)).rejects.toEqual(
    sundryError('ERR_NAME_UNREACHABLE'),
  );
  await (await dht.node().open({ keypair })).ready();
  await expect(dht.node().resolve(keypair.publicKey)).rejects.toEqual(
    sundryError('ERR_NAME_UNPUBLISHED'),
  );
});

test('without a DHT, waits are bounded and a publication is not claimed', async () => {
  const silent = createSocket('udp4').bind(0, '127.0.0.1');
  await once(silent, 'listening');
  dht.closeLater(silent);
  const swarm = dht.swarm({ bootstrap: [`127.0.0.1:${silent.address().port}`] });
  const name = await dht.node({ swarm, timeout: 200 }).open({ keypair: generateKeyPair() });
  expect(await name.ready()).toEqual({ status: 'unreachable', peers: 0 });
  for (const timeout of [200, 60_000]) {
    await expect(name.publish(timeout, { timeout })).rejects.toEqual(
      sundryError('ERR_NAME_UNREACHABLE', 'keeps the value'),
    );
  }
  expect(name.latest).toBe(60_000);
  await expect(name.refresh({ signal: AbortSignal.abort('stop') })).rejects.toBe('stop');
});

test('many shared names get through a low rate limit', async () => {
  const [first, second] = [dht.node({ maxPeerRate: 40 }), dht.node({ maxPeerRate: 40 })];
  const names = await Promise.all(Array.from({ length: 50 }, () => first.open()));
  await Promise.all(names.map((name, i) => name.publish(i)));
  const copies = await Promise.all(names.map((name) => second.open(readOnly(name))));
  await eventually(() => copies.map(({ latest }) => latest)).toEqual([...names.keys()]);
});

describe('a peer that speaks the protocol by hand', () => {
  async function connect(options = {}) {
    const keypair = generateKeyPair();
    const name = await dht.node({ maxValueBytes: 100, ...options }).open(readOnly(keypair));
    await name.offer(recordOf(keypair, 5, '"\ufffd"'));
    const swarm = new Hyperswarm(dht.swarm());
    dht.closeLater({ close: () => swarm.destroy() });
    swarm.join(topicOf(keypair), { server: false });
    const [socket] = await once(swarm, 'connection');
    const heard = [];
    socket.on('error', () => {}).on('data', (message) => heard.push(JSON.parse(message)));
    const topic = topicOf(keypair).toString('hex');
    const ask = (ask, record?) => socket.write(JSON.stringify({ v: 1, ask, topic, record }));
    return { keypair, name, socket, heard, ask };
  }

  test('is told no name until it shows the topic, and gets the newer record for a stale one', async () => {
    const { keypair, name, heard, ask } = await connect();
    await eventually(() => heard).toEqual([
      { v: 1, ask: 1, topic: topicOf(keypair).toString('hex') },
    ]);
    ask(1, recordOf(keypair, 4, '"old"'));
    await eventually(() => heard).toContainEqual({
      v: 1,
      answer: 1,
      follows: true,
      record: name.record,
    });
    expect(name.record.version).toBe(5);
    ask(2, recordOf(keypair, 6, '"new"'));
    await eventually(() => name.latest).toBe('new');
  });

  const FAULTS = {
    'a changed value': ({ keypair, ask }) => ask(1, { ...recordOf(keypair, 6, '1'), json: '2' }),
    'a raised version': ({ name, ask }) => ask(1, { ...name.record, version: 6 }),
    "another key's signature": ({ keypair, ask }) =>
      ask(1, recordOf({ ...generateKeyPair(), publicKey: keypair.publicKey }, 6, '1')),
    "another name's record": ({ ask }) => ask(1, recordOf(generateKeyPair(), 6, '1')),
    'half a surrogate pair for U+FFFD': ({ keypair, ask }) =>
      ask(1, { ...recordOf(keypair, 6, '"\ufffd"'), json: '"\ud800"' }),
    'signed text that is no JSON': ({ keypair, ask }) => ask(1, recordOf(keypair, 6, '{')),
    'an oversized value': ({ keypair, ask }) => ask(1, recordOf(keypair, 6, `"${'é'.repeat(50)}"`)),
    'an oversized message': ({ socket }) => socket.write(Buffer.alloc(5000, ' ')),
    'bytes that are no message': ({ socket }) => socket.write('hello'),
    'a flood': ({ ask }) => Array.from({ length: 100 }, (_, i) => ask(i)),
  };

  test.each(Object.keys(FAULTS))('is dropped for %s, which changes nothing', async (fault) => {
    const peer = await connect({ maxPeerRate: 5 });
    FAULTS[fault](peer);
    await eventually(() => peer.socket.destroyed).toBe(true);
    expect(peer.name.record).toEqual(recordOf(peer.keypair, 5, '"\ufffd"'));
    expect(peer.heard.filter(({ answer }) => answer !== undefined).length).toBeLessThan(17);
  });
});

describe('bad input', () => {
  const keypair = generateKeyPair();
  const cyclic = [];
  cyclic.push(cyclic);

  test.each([
    [undefined, 'the value must be JSON'],
    [{ a: new Map() }, '"a" in the value'],
    [[NaN], '"0" in the value'],
    [{ n: 1n }, '"n" in the value'],
    [cyclic, 'circular'],
  ])('%# a value that JSON would change is refused', async (value, message) => {
    const name = await dht.node().open();
    await expect(name.publish(value)).rejects.toEqual(sundryError('ERR_INVALID_ARGUMENT', message));
    expect(name.record).toBeUndefined();
  });

  test.each([
    [{ keypair: { publicKey: keypair.secretKey } }, '128 characters'],
    [{ keypair: { ...keypair, publicKey: generateKeyPair().publicKey } }, 'does not belong'],
    [{ keypair: { secretKey: `${keypair.secretKey}0` } }, '32 or 64 bytes'],
    [keypair, 'expected { keypair'],
    [keypair.secretKey, 'expected { keypair'],
  ])('%# wrong keys are refused, and no secret is shown', async (options, message) => {
    const error = await dht
      .node()
      .open(options)
      .catch((error) => error);
    expect(error).toEqual(sundryError('ERR_INVALID_ARGUMENT', message));
    expect(JSON.stringify(error)).not.toContain(keypair.secretKey.slice(0, 16));
  });

  test("keys may be bytes, as libsodium's are, or the seed alone", async () => {
    // RFC 8032, section 7.1, test 1.
    const secretKey = Buffer.from(
      '9d61b19deffd5a60ba844af492ec2cc44449c5697b326919703bac031cae7f60',
      'hex',
    );
    const publicKey = Buffer.from(
      'd75a980182b10ab7d54bfed3c964073a0ee172f3daa62325af021a68f707511a',
      'hex',
    );
    const node = dht.node();
    for (const keys of [
      { secretKey },
      { publicKey, secretKey: Buffer.concat([secretKey, publicKey]) },
    ]) {
      expect(await node.open({ keypair: keys })).toMatchObject({
        publicKey: publicKey.toString('hex'),
        writable: true,
      });
    }
  });

  test('a large value, a stale record and a closed node each have their code', async () => {
    const node = dht.node({ maxValueBytes: 10 });
    const name = await node.open({ keypair });
    await name.publish('short');
    await expect(name.publish('not so short')).rejects.toEqual(
      sundryError('ERR_LIMIT_EXCEEDED', 'maxValueBytes'),
    );
    await expect(name.offer(recordOf(keypair, 1, '1'))).rejects.toEqual(
      sundryError('ERR_STALE_RECORD'),
    );
    await node.close();
    for (const call of [name.publish(1), node.open()])
      await expect(call).rejects.toEqual(sundryError('ERR_CLOSED'));
    expect(() => new NameNode({ persist: '' })).toThrow(sundryError('ERR_INVALID_ARGUMENT'));
  });
});

test('publish does not report success for a value that a fast clock has outdated', async () => {
  const keypair = generateKeyPair();
  const early = recordOf(keypair, Date.now() + 120_000, '"A"');
  const pinner = await dht.node().open(readOnly(keypair));
  await pinner.offer(early);

  const device = await dht.node().open({ keypair });
  await expect(device.publish('B')).rejects.toEqual(sundryError('ERR_STALE_RECORD'));
  expect(await device.publish('B')).toEqual({ version: early.version + 1, peers: 1 });
  expect([device.latest, pinner.latest]).toEqual(['B', 'B']);
});

test('publish can compare and set', async () => {
  const first = await dht.node().open();
  const { version } = await first.publish(1, { ifVersion: null });
  const second = await dht.node().open({ keypair: first.keypair });
  const stale = sundryError('ERR_STALE_RECORD');
  await expect(second.publish(2, { ifVersion: null })).rejects.toEqual(stale);
  await second.publish(3, { ifVersion: version });
  await expect(first.publish(4, { ifVersion: version })).rejects.toEqual(stale);
  expect([first.latest, second.latest]).toEqual([3, 3]);
});

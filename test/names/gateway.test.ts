import Hyperswarm from 'hyperswarm';
import { cors, createApi, mount, route } from 'sundrykit/network';
import { generateKeyPair, nameGateway, NameNode } from 'sundrykit/network/names';
import { serve } from 'sundrykit/network/server';
import { expect, test } from 'vitest';
import { launchChromium, serveFolder } from '../support/browser.js';
import { sundryError } from '../support/errors.js';
import { root } from '../support/processes.js';
import { eventually, readOnly, recordOf, topicOf, useLoopbackDht } from './support.js';

const dht = useLoopbackDht();

async function startGateway(options = {}, { node = dht.node(), port = 0 } = {}) {
  const api = createApi([mount('/names', nameGateway(node, options))], { middleware: [cors()] });
  const server = dht.closeLater(await serve(api, { port, closeTimeout: 0 }));
  return { node, server, url: `${server.url}/names` };
}

const through = ({ url }) => dht.closeLater(new NameNode({ gateway: url, timeout: 60_000 }));
const put = ({ url }, record) =>
  fetch(`${url}/${record.publicKey}`, {
    method: 'PUT',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(record),
  });

test('Chromium resolves, follows and publishes, with more names than it has connections', async () => {
  const gateway = await startGateway();
  const name = await dht.node().open();
  await name.publish('first');
  const [browser, files] = [
    dht.closeLater(await launchChromium()),
    dht.closeLater(await serveFolder(root)),
  ];
  const page = await browser.newPage();
  const sent = [];
  page.on('request', (request) => sent.push(request.url() + request.postData()));
  await page.goto(files.url);
  for (const file of ['', '.network-names'])
    await page.addScriptTag({ url: `/dist/sundrykit${file}.umd.min.js` });

  const first = await page.evaluate(`(async () => {
    window.node = new Sundrykit.network.names.NameNode({ gateway: '${gateway.url}', timeout: 60000 });
    for (let i = 0; i < 10; i++) await node.open();
    const name = await node.open({ keypair: { publicKey: '${name.publicKey}' } });
    await name.ready();
    name.on('update', (value) => (document.title = value));
    return name.latest;
  })()`);
  expect(first).toBe('first');
  await name.publish('second');
  await eventually(() => page.title()).toBe('second');

  const keypair = await page.evaluate(
    `node.open().then((own) => own.publish('from a page').then(() => own.keypair))`,
  );
  const refusal = await page.evaluate(
    'new Sundrykit.network.names.NameNode().ready().catch((error) => error.message)',
  );
  await page.close();
  expect(await dht.node().resolve(keypair.publicKey)).toBe('from a page');
  expect(sent.join()).not.toContain(keypair.secretKey.slice(0, 64));
  expect(refusal).toContain('pass { gateway }');
});

test('the two kinds of absence come through', async () => {
  const gateway = await startGateway();
  const [client, keypair] = [through(gateway), generateKeyPair()];
  await expect(client.resolve(keypair.publicKey)).rejects.toEqual(
    sundryError('ERR_NAME_UNREACHABLE'),
  );
  await (await dht.node().open({ keypair })).ready();
  await expect(client.resolve(keypair.publicKey)).rejects.toEqual(
    sundryError('ERR_NAME_UNPUBLISHED'),
  );
  await gateway.server.close();
  await expect(client.resolve(keypair.publicKey)).rejects.toEqual(
    sundryError('ERR_NAME_UNREACHABLE'),
  );
});

test('a lying gateway is not believed', async () => {
  const keypair = generateKeyPair();
  const record = { ...recordOf(keypair, 1, '"true"'), json: '"false"' };
  const lie = () => ({ status: 'found', record, records: [record] });
  const liar = dht.closeLater(await serve(createApi([route('/*', { GET: lie, POST: lie })])));
  const name = await through(liar).open(readOnly(keypair));
  await expect(name.ready()).rejects.toEqual(sundryError('ERR_INVALID_RECORD', 'false signature'));
  expect(name.latest).toBeUndefined();
});

test('a value that was published while the gateway was down is handed over later', async () => {
  const gateway = await startGateway();
  await gateway.server.close();
  const name = await through(gateway).open();
  await expect(name.publish('late')).rejects.toEqual(sundryError('ERR_NETWORK'));
  const { node } = await startGateway(
    {},
    { node: gateway.node, port: Number(new URL(gateway.url).port) },
  );
  await eventually(() => node.instances.get(name.publicKey)?.latest).toBe('late');
});

test('what is forged, stale, oversized, unwanted or one too many is refused, and not pinned', async () => {
  const [keypair, unwanted, surplus] = [generateKeyPair(), generateKeyPair(), generateKeyPair()];
  const mayPublish = (publicKey) => publicKey !== unwanted.publicKey;
  const gateway = await startGateway(
    { maxPins: 1, mayPublish },
    { node: dht.node({ maxValueBytes: 10 }) },
  );
  const answers = [];
  for (const record of [
    { ...recordOf(surplus, 2, '1'), version: 3 },
    recordOf(surplus, 2, '"far too long"'),
    recordOf(surplus, 2, `"${'x'.repeat(2000)}"`),
    recordOf(unwanted, 2, '1'),
    recordOf(keypair, 2, '1'),
    recordOf(keypair, 2, '1'),
    recordOf(keypair, 1, '1'),
    recordOf(surplus, 2, '1'),
    { publicKey: 'nobody' },
  ]) {
    answers.push((await (await put(gateway, record)).json()).code ?? 'stored');
  }
  expect(answers.join(' ').replaceAll('ERR_', '')).toBe(
    'INVALID_RECORD LIMIT_EXCEEDED LIMIT_EXCEEDED PERMISSION_DENIED stored stored STALE_RECORD LIMIT_EXCEEDED INVALID_ARGUMENT',
  );
  expect([...gateway.node.instances.keys()]).toEqual([keypair.publicKey]);
});

test('readers cannot make the node follow more than maxFollowed names', async () => {
  const gateway = await startGateway({ maxFollowed: 2 });
  const keys = Array.from({ length: 4 }, () => generateKeyPair().publicKey);
  for (const key of keys) await fetch(`${gateway.url}/${key}`);
  expect([[...gateway.node.instances.keys()], gateway.node.pins.size]).toEqual([keys.slice(2), 0]);
});

/** A peer that follows a name and answers nothing, as a killed one does until its socket times out. */
async function silentFollower(name) {
  const swarm = new Hyperswarm(dht.swarm());
  swarm.on('connection', (socket) => socket.on('error', () => {}).resume());
  dht.closeLater({ close: () => swarm.destroy() });
  await swarm.join(topicOf(name)).flushed();
  return swarm;
}

test('a dead follower holds up neither a gateway nor a reader', async () => {
  const keypair = generateKeyPair();
  const dead = await silentFollower(keypair);
  const gateway = await startGateway();
  const name = await through(gateway).open({ keypair });
  expect(await name.publish('hello', { timeout: 5000 })).toMatchObject({ peers: 1 });

  // Waiting for the dead peer would end only when the reader had given its connection up.
  const reader = dht.node();
  const copy = await reader.open(readOnly(keypair));
  await eventually(() => reader.swarm.connections.size).toBe(2);
  expect(await copy.refresh()).toEqual({ status: 'found', peers: 1 });
  expect([reader.swarm.connections.size, dead.connections.size]).toEqual([2, 2]);
});

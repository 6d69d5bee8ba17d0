import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readFileSync, readdirSync, watch, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createRng } from 'sundrykit';
import { generateKeyPair } from 'sundrykit/network/names';
import { expect, test } from 'vitest';
import { sundryError } from '../support/errors.js';
import { root, temporaryFolder } from '../support/processes.js';
import { eventually, isSigned, readOnly, useLoopbackDht } from './support.js';

const dht = useLoopbackDht();
const SAMPLE_KEY = 'd75a980182b10ab7d54bfed3c964073a0ee172f3daa62325af021a68f707511a';
const SAMPLE_VALUE = { greeting: 'Grüße', list: [1, null] };

function sampleStore(change = (text): string | Buffer => text) {
  const persist = temporaryFolder();
  cpSync(new URL('samples/store-v1', import.meta.url), persist, { recursive: true });
  const path = join(persist, `${SAMPLE_KEY}.json`);
  writeFileSync(path, change(readFileSync(path, 'utf8')));
  return { persist, path };
}

test('pins survive a restart and are announced again, and no secret is stored', async () => {
  const persist = temporaryFolder();
  const first = dht.node({ persist });
  const [name, unpinned, empty] = [await first.open(), await first.open(), await first.open()];
  await Promise.all([
    name.publish('kept'),
    unpinned.publish('gone'),
    (await first.open({ pin: false })).publish(1),
  ]);
  await first.unpin(unpinned.publicKey);
  await expect(dht.node({ persist }).ready()).rejects.toEqual(sundryError('ERR_LOCKED'));
  await first.close();
  expect(readFileSync(join(persist, `${name.publicKey}.json`), 'utf8')).not.toContain(
    name.keypair.secretKey.slice(0, 64),
  );

  const second = dht.node({ persist });
  await second.ready();
  expect(second.pins).toEqual(new Set([name.publicKey, empty.publicKey]));
  await second.instances.get(name.publicKey).close();
  const copy = await dht.node().open(readOnly(name));
  await eventually(() => copy.latest).toBe('kept');
});

test.each([
  ['as written', (text) => text],
  [
    'saved as UTF-16 with CRLF',
    (text) => Buffer.from(`\ufeff${text.replace('\n', '\r\n')}`, 'utf16le'),
  ],
])('a store of version 1 opens, %s', async (_, change) => {
  const node = dht.node({ ...sampleStore(change), maxValueBytes: 1 });
  await node.ready();
  expect(Array.from(node.instances.values(), ({ latest }) => latest)).toEqual(
    expect.arrayContaining([SAMPLE_VALUE, undefined]),
  );
});

test.each([
  ['cut short', (text) => text.slice(0, 80)],
  ['changed', (text) => text.replace('Grüße', 'Hallo')],
])('a file that was %s is set aside, and the peers restore it', async (_, change) => {
  const { persist, path } = sampleStore(change);
  const damaged = readFileSync(path);
  const name = await dht.node({ persist }).open(readOnly({ publicKey: SAMPLE_KEY }));
  expect([name.latest, readFileSync(`${path}.damaged`)]).toEqual([undefined, damaged]);
  await dht.node(sampleStore()).ready();
  await eventually(() => readFileSync(path, 'utf8')).toBe(readFileSync(sampleStore().path, 'utf8'));
});

test('a later format is refused and left alone', async () => {
  const { persist } = sampleStore((text) => text.replace('"version":1,', '"version":2,'));
  await expect(dht.node({ persist }).ready()).rejects.toEqual(
    sundryError('ERR_UNSUPPORTED_VERSION', 'version 2'),
  );
  expect(readdirSync(persist).filter((file) => file.endsWith('.damaged'))).toEqual([]);
});

test('a pinner that is killed during a write restarts with a valid record', async () => {
  const [persist, keypair, rng] = [temporaryFolder(), generateKeyPair(), createRng('kills')];
  const path = join(persist, `${keypair.publicKey}.json`);
  const writer = await dht.node({ timeout: 100 }).open({ keypair });
  const program = `import { NameNode } from 'sundrykit/network/names';
    import DHT from 'hyperdht';
    const dht = new DHT({ host: '127.0.0.1', ephemeral: true, bootstrap: ${JSON.stringify(dht.net.bootstrap)} });
    await new NameNode({ persist: ${JSON.stringify(persist)}, swarm: { dht } }).open(${JSON.stringify(readOnly(keypair))});`;
  let lastVersion = 0;
  for (let round = 0; round < 5; round++) {
    const pinner = spawn(process.execPath, ['--input-type=module', '--eval', program], {
      cwd: root,
      stdio: 'inherit',
    });
    const exited = once(pinner, 'exit');
    // A draft that is created or filled shows that a write is under way.
    let draftEvents = rng.int(8, 16);
    const watcher = watch(
      persist,
      (_, file) => file?.endsWith('.tmp') && --draftEvents === 0 && pinner.kill('SIGKILL'),
    );
    while (pinner.signalCode === null && pinner.exitCode === null) {
      await writer.publish({ padding: 'x'.repeat(60_000), round }).catch(() => {});
    }
    watcher.close();
    expect(await exited).toEqual([null, 'SIGKILL']);
    const { record } = JSON.parse(readFileSync(path, 'utf8'));
    expect([isSigned(record), record.version > lastVersion]).toEqual([true, true]);
    lastVersion = record.version;
  }
  await writer.close();
  const restarted = dht.node({ persist, swarm: dht.swarm({ bootstrap: [] }) });
  await restarted.ready();
  expect(restarted.instances.get(keypair.publicKey).record.version).toBe(lastVersion);
  expect(readdirSync(persist).sort()).toEqual([`${keypair.publicKey}.json`, 'lock']);
});

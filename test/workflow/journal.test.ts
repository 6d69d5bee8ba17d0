import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import { createWorkflowEngine } from 'sundrykit/promise/workflow';
import { expect, test } from 'vitest';
import { sundryError } from '../support/errors.js';
import { run, temporaryFolder } from '../support/processes.js';
import { workflows as openCalls } from './fixtures/open-calls.mjs';
import { workflows } from './fixtures/sample-workflow.mjs';
import { eventsOf, until, untilEvent, useEngine } from './support.js';

const START = Date.UTC(2026, 0, 1);
const sample = readFileSync(new URL('samples/journal-v1/journal.log', import.meta.url), 'utf8');

function saved(content) {
  const journal = temporaryFolder();
  writeFileSync(join(journal, 'journal.log'), content);
  return journal;
}

async function expectSampleToResume(journal) {
  const activities = { ship: (time) => new Date(time) };
  const engine = useEngine({ workflows, activities, journal, skipTime: true, startTime: START });
  const { shipped, ...rest } = await (await engine.get('order-7')).result();
  expect(rest).toEqual({
    priced: 1999n,
    label: new Map([['Zoë', Uint8Array.of(1, 2)]]),
    note: '123',
  });
  // A day, and the retry's wait of half a second to a second.
  expect(Math.ceil((shipped - START) / 1000)).toBe(86_401);
  await engine.close();
}

test.each([
  ['as it was written', sample],
  ['with a byte-order mark and CRLF', `\ufeff${sample.replaceAll('\n', '\r\n')}`],
  ['as UTF-16, with CR', Buffer.from(`\ufeff${sample.replaceAll('\n', '\r')}`, 'utf16le')],
  ['without its last line end', sample.trimEnd()],
  ['with empty lines', `\n${sample.replaceAll('\n', ' \n\n')}`],
  ['with zeros that a power cut left', `${sample}${'\0'.repeat(4096)}`],
])('the journal of version 1 resumes %s', async (_, content) => {
  const journal = saved(content);
  await expectSampleToResume(journal);
  await expectSampleToResume(journal);
});

test('a journal that is cut at any byte opens, and keeps what was cut off', async () => {
  const header = sample.indexOf('\n') + 1;
  await fc.assert(
    fc.asyncProperty(fc.integer({ min: header, max: sample.length }), async (length) => {
      const journal = saved(sample.slice(0, length));
      await createWorkflowEngine({ workflows: {}, journal }).close();
      const kept = readFileSync(join(journal, 'journal.log'), 'utf8');
      expect(kept).toBe(sample.slice(0, sample.lastIndexOf('\n', length) + 1));
      if (kept.length >= length) return;
      expect(readFileSync(join(journal, 'torn.log'), 'utf8')).toBe(
        `${sample.slice(kept.length, length)}\n`,
      );
    }),
    { numRuns: 40 },
  );
});

test.each([
  [
    'a changed record',
    sample.replace('order-7', 'order-8'),
    'ERR_JOURNAL_DAMAGED',
    'line 2 fails its checksum',
  ],
  [
    'a missing record',
    sample.split('\n').toSpliced(1, 1).join('\n'),
    'ERR_JOURNAL_DAMAGED',
    'out of order',
  ],
  [
    'a later version',
    sample.replace('journal 1', 'journal 2'),
    'ERR_UNSUPPORTED_VERSION',
    'version 2',
  ],
  ['some other file', 'GET / 200\n', 'ERR_JOURNAL_DAMAGED', 'is no workflow journal'],
  ['nothing but zeros', Buffer.alloc(99), 'ERR_JOURNAL_DAMAGED', 'is no workflow journal'],
])('%s is refused, and left as it is', (_, content, code, message) => {
  const journal = saved(content);
  const open = () => createWorkflowEngine({ workflows, journal });
  expect(open).toThrow(sundryError(code, message));
  // The first refusal has given up the lock.
  expect(open).toThrow(sundryError(code, message));
  expect(readFileSync(join(journal, 'journal.log'))).toEqual(Buffer.from(content));
});

test('one engine holds a folder at a time, and a file is no folder', async () => {
  const journal = join(temporaryFolder(), 'new/folder');
  const first = useEngine({ workflows, journal: pathToFileURL(journal) });
  expect(() => createWorkflowEngine({ workflows, journal })).toThrow(sundryError('ERR_LOCKED'));
  await first.close();
  expect(await useEngine({ workflows, journal }).list()).toEqual([]);
  expect(() => createWorkflowEngine({ workflows, journal: join(journal, 'journal.log') })).toThrow(
    sundryError('ERR_FILE_ACCESS', 'journal.log'),
  );
});

test('what was open goes on by itself: an interrupted activity, and overdue timers in order', async () => {
  const keys = [];
  async function main(_, { activity, timer }) {
    const names = ['late', 'early'].map((name, i) => timer(name, 200 - 100 * i).then(() => name));
    return Promise.all([Promise.race(names), activity('work')]);
  }
  const work = (_, { idempotencyKey }) =>
    keys.push(idempotencyKey) < 2 ? new Promise(() => {}) : 'done';
  const options = { workflows: { main }, activities: { work }, journal: temporaryFolder() };
  const before = useEngine({ ...options, skipTime: true, startTime: Date.now() - 1e6 });
  await untilEvent(await before.start('main', 0, { workflowId: 'id' }), 'TimerStarted');
  await before.close();

  const after = useEngine(options);
  await until(() => keys.length === 2);
  expect(await (await after.get('id')).result()).toEqual(['early', 'done']);
  expect(keys[1]).toBe(keys[0]);
});

test('runs that continued as new or expired leave the file, and the rest stays', async () => {
  const options = {
    workflows: {
      count: (n, s) => (n < 3000 ? s.continueAsNew(n + 1) : n),
      idle: (_, s) => s.signal('end'),
      quick: () => 1,
    },
    journal: temporaryFolder(),
    sync: false,
    skipTime: true,
    retention: 1000,
  };
  const engine = useEngine(options);
  await engine.start('idle', 0, { workflowId: 'idle' });
  await engine.run('quick');
  await engine.advance(1001);
  await engine.run('count', 0, { workflowId: 'count' });
  await engine.close();
  // All 15,000 events would take 4 MB.
  expect(statSync(join(options.journal, 'journal.log')).size).toBeLessThan(2e6);

  const reopened = useEngine({ ...options, retention: Infinity });
  expect(await reopened.list()).toEqual([
    { workflowId: 'idle', name: 'idle', status: 'running' },
    { workflowId: 'count', name: 'count', status: 'completed' },
  ]);
  expect(await (await reopened.get('count')).result()).toBe(3000);
});

test('the file stays near the size of what is kept, however few events are dropped', async () => {
  const journal = temporaryFolder();
  const workflows = {
    idle: (_, s) => s.signal('end'),
    big: (_, s) => s.activity('text').then(() => 1),
  };
  const activities = { text: () => 'x'.repeat(2e6) };
  const engine = useEngine({ workflows, activities, journal, retention: 0, sync: false });
  await engine.start('idle');
  for (let i = 0; i < 5; i++) {
    await engine.run('big');
    expect(statSync(join(journal, 'journal.log')).size).toBeLessThan(3e6);
  }
});

test.each([
  ['before', 300],
  ['after', 0],
])('an execution that expires %s a restart is gone from memory and file', async (_, wait) => {
  const journal = temporaryFolder();
  const options = { workflows: { echo: (text) => text }, journal, retention: 50, skipTime: true };
  const file = () => readFileSync(join(journal, 'journal.log'), 'utf8');
  const first = useEngine({ ...options, startTime: 0 });
  await first.run('echo', 'secret', { workflowId: 'a' });
  await first.advance(wait);
  await first.close();
  expect(file().includes('secret')).toBe(wait === 0);
  const second = useEngine({ ...options, startTime: 300 });
  expect(file()).not.toContain('secret');
  await expect(second.get('a')).rejects.toEqual(sundryError('ERR_WORKFLOW_NOT_FOUND'));
  expect(await second.run('echo', 'new', { workflowId: 'a', resume: true })).toBe('new');
});

test('a commit that is written in pieces is one record, which any JSON reader takes', async () => {
  const journal = temporaryFolder();
  const main = async (_, s) =>
    (await Promise.all([...'abcé'].map((letter) => s.activity('text', letter)))).map((t) =>
      t.at(-1),
    );
  const options = {
    workflows: { main },
    activities: { text: (l) => 'x'.repeat(3e6) + l },
    journal,
  };
  const engine = useEngine(options);
  await engine.run('main', 0, { workflowId: 'id' });
  await engine.close();
  const last = readFileSync(join(journal, 'journal.log'), 'utf8').trimEnd().split('\n').at(-1);
  expect(last.split('\t')).toHaveLength(4);
  expect(JSON.parse(last.slice(9)).at(-1)[2].eventType).toBe('WorkflowExecutionCompleted');
  const history = await (await useEngine(options).get('id')).history();
  expect(eventsOf(history, 'ActivityTaskCompleted').map(({ result }) => result.at(-2))).toEqual([
    ...'abcé',
  ]);
});

test("the released version's open calls keep their keys", async () => {
  const folder = new URL('samples/journal-v1-open-calls/', import.meta.url);
  const journal = saved(readFileSync(new URL('journal.log', folder)));
  const given = JSON.parse(readFileSync(new URL('keys.json', folder), 'utf8'));
  const keys = {};
  const charge = (name, { idempotencyKey }) => void (keys[name] = idempotencyKey);
  const engine = useEngine({
    workflows: openCalls,
    activities: { charge },
    journal,
    skipTime: true,
  });
  await (await engine.get('calls')).result();
  const { last, ...open } = keys;
  expect(open).toEqual({ running: given.running, waiting: given.waiting });
  expect(Object.values(given)).not.toContain(last);
});

test.skipIf(process.platform === 'win32')(
  'a write that fails stops the engine, and loses nothing',
  async () => {
    const journal = temporaryFolder();
    const program = join(import.meta.dirname, 'fixtures/two-hundred-steps.mjs');
    const limited = await run('sh', [
      '-c',
      'ulimit -f 64; exec "$@"',
      'sh',
      process.execPath,
      program,
      journal,
    ]);
    expect(limited.stderr).toMatch(/workflow journal: cannot use .*journal\.log: EFBIG/);
    const { stdout } = await run(process.execPath, [program, journal]);
    expect(stdout).toMatch(/^step [1-9][^]*result \d+/);
  },
);

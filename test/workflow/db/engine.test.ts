// What only the PostgreSQL engine has. Each engine here stands for a process of its own.
import { createDb } from 'sundrykit/db';
import { createPostgresEngine, transactional } from 'sundrykit/db/workflow';
import { createWorkflowEngine } from 'sundrykit/promise/workflow';
import { describe, expect, test } from 'vitest';
import { sundryError } from '../../support/errors.js';
import { useGauge } from '../suite/limits.js';
import { eventsOf, until, untilAborted, untilEvent } from '../support.js';
import { newSchema, stopAtOnce, useMovableClock } from './support.js';
import { useEmbeddedDb, usePostgres, usePostgresEngine } from './support.js';

const postgres = usePostgres();
const echo = (value) => value;
const idle = (_, { signal }) => signal('end');
const call = ([name, input, options], { activity }) => activity(name, input, options);
const times = (count, make) => Promise.all(Array.from({ length: count }, (_, i) => make(i)));

/** A schema with a table `rows`, and a way to open engines on it. */
async function useCluster({ db } = postgres) {
  const schema = newSchema();
  const open = (options) => usePostgresEngine({ db, schema, ...options });
  const client = await open();
  const table = `"${schema}".rows`;
  await db.query(`CREATE TABLE ${table} (n int, UNIQUE (n) DEFERRABLE INITIALLY DEFERRED)`);
  const insert = (target, n) => target.query(`INSERT INTO ${table} VALUES ($1)`, [n]);
  const rows = () => db.queryMultipleScalar(`SELECT n FROM ${table} ORDER BY n`);
  return { db, schema, open, client, insert, rows };
}

describe.each([
  ['PostgreSQL', () => postgres],
  ['an embedded database', useEmbeddedDb],
])('transactions on %s', (_, usePlace) => {
  const place = usePlace();

  test("a start and a signal take effect with the caller's transaction, or not at all", async () => {
    const { db, open, client, insert, rows } = await useCluster(place);
    await open({ workflows: { idle } });
    const attempt = (n, finish) =>
      db.transaction(async (transaction) => {
        await insert(transaction, n);
        await transaction.query('CREATE TEMP TABLE executions () ON COMMIT DROP');
        const options = { workflowId: 'id', resume: true, transaction };
        const execution = await client.start('idle', 0, options);
        // A refusal leaves the transaction sound.
        await expect(client.start('idle', 0, { ...options, resume: false })).rejects.toThrow(
          'open',
        );
        await expect(execution.result()).rejects.toThrow('must end first');
        await execution.signal('end', n, transaction);
        return finish(execution);
      });
    await expect(attempt(1, () => Promise.reject('undo'))).rejects.toBe('undo');
    expect(await client.list()).toEqual([]);
    expect(await (await attempt(2, echo)).result()).toBe(2);
    expect(await rows()).toEqual([2]);
  });

  test("a transactional activity's SQL commits with its result, and with no failure", async () => {
    const { open, client, insert, rows } = await useCluster(place);
    const book = transactional(async ([n, then], { transaction, attempt }) => {
      await insert(transaction, n);
      if (then === 'throws' && attempt < 3) throw new Error('not yet');
      if (then === 'swallows') await transaction.query('SELECT 1 / 0').catch(() => {});
      if (then === 'hangs') await new Promise(() => {});
      return then === 'unstorable' ? echo : attempt;
    });
    await open({ workflows: { call }, activities: { book } });
    const run = (input, options) => client.run('call', ['book', input, options]);
    expect(await run([1, 'throws'], { retry: { baseDelay: 1 } })).toBe(3);
    await expect(run([1])).rejects.toEqual(sundryError('ERR_QUERY_FAILED', 'duplicate key'));
    await expect(run([2, 'swallows'])).rejects.toEqual(sundryError('ERR_QUERY_FAILED', 'aborted'));
    await expect(run([3, 'unstorable'])).rejects.toEqual(sundryError('ERR_WORKFLOW_VALUE'));
    await expect(run([4, 'hangs'], { startToCloseTimeout: 0.2 })).rejects.toEqual(
      sundryError('ERR_ACTIVITY_TIMEOUT'),
    );
    await times(20, (i) => run([10 + i]));
    expect(await rows()).toEqual([1, ...Array.from({ length: 20 }, (_, i) => 10 + i)]);
  });
});

describe('transactional activities', () => {
  test('one whose connection is cut runs again, with no retry policy', async () => {
    const { db, open, client, insert, rows } = await useCluster();
    let runs = 0;
    const book = transactional(async (_, { transaction }) => {
      await insert(transaction, ++runs);
      const pid = await transaction.queryScalar('SELECT pg_backend_pid()');
      if (runs < 3) await db.query('SELECT pg_terminate_backend($1, 10000)', [pid]);
      if (runs === 1) await transaction.query('SELECT');
    });
    await open({ workflows: { call }, activities: { book } });
    await client.run('call', ['book']);
    expect(await rows()).toEqual([3]);
  });

  test('one whose lease has passed to another cannot commit', async () => {
    const { db, schema, open, client, insert, rows } = await useCluster();
    const advance = await useMovableClock(db, schema);
    let release;
    const version = (n) =>
      transactional(async (_, { transaction }) => {
        await insert(transaction, n);
        if (n === 1) await new Promise((resolve) => (release = resolve));
        return n;
      });
    const slow = await open({ activities: { book: version(1) }, lease: 3_600_000 });
    await open({ workflows: { call } });
    const execution = await client.start('call', ['book']);
    await until(() => release);
    await open({ activities: { book: version(2) } });
    await advance(3_600_001);
    expect(await execution.result()).toBe(2);
    release();
    await slow.close();
    expect(await rows()).toEqual([2]);
  });

  test('one that commits as its workflow fails is not run again by a retry', async () => {
    const { db, schema, open, client, insert, rows } = await useCluster();
    let isMended = false;
    const main = (_, s) => Promise.all([s.activity('check'), s.activity('book')]);
    const check = () => isMended || Promise.reject(new Error('no'));
    const book = transactional((_, { transaction }) => insert(transaction, 1));
    const decider = await open({ workflows: { main } });
    const execution = await client.start('main');
    await untilEvent(execution, 'ActivityTaskScheduled', 2);
    await decider.close();
    await open({ activities: { check, book } });
    await until(async () => (await rows()).length);
    await untilEvent(execution, 'ActivityTaskFailed');
    // As if it had come just after the decider had read its news.
    const move = `UPDATE "${schema}".news SET due = due + $1::interval WHERE type = 'ActivityTaskCompleted'`;
    await db.query(move, ['1 hour']);
    await open({ workflows: { main } });
    await expect(execution.result()).rejects.toThrow('no');
    await db.query(move, ['-1 hour']);
    isMended = true;
    await execution.retry();
    await execution.result();
    expect(await rows()).toEqual([1]);
  });

  test('the other engines refuse one', () => {
    const activities = { book: transactional(echo) };
    expect(() => createWorkflowEngine({ workflows: {}, activities })).toThrow(
      sundryError('ERR_UNSUPPORTED', '"book" is transactional'),
    );
  });
});

describe('several processes', () => {
  test('they may start together, and share executions whatever their caches hold', async () => {
    const options = { db: postgres.db, schema: newSchema() };
    async function main(n, { activity }) {
      for (let i = 0; i < 5; i++) n = await activity('add', n);
      return n;
    }
    const engines = await times(3, (cacheSize) =>
      usePostgresEngine({
        ...options,
        workflows: { main },
        activities: { add: (n) => n + 1 },
        cacheSize,
      }),
    );
    expect(await times(60, (i) => engines[i % 3].run('main', i))).toEqual(
      await times(60, (i) => i + 5),
    );
  });

  test('in a rolling deploy, a task goes to the process that has its code', async () => {
    const { open, client } = await useCluster();
    const errors = [];
    await open({
      workflows: { echo },
      activities: { echo },
      onError: (error) => errors.push(error),
    });
    await open({ workflows: { call }, activities: { fresh: () => 'new' } });
    expect(new Set(await times(20, () => client.run('call', ['fresh'])))).toEqual(new Set(['new']));
    expect(errors).toEqual([]);
  });

  test('task lists keep workers apart, and higher priorities go first', async () => {
    const { open, client } = await useCluster();
    const main = (_, s) =>
      Promise.all(
        [1, 3, 2].map((n) => s.activity('note', n, { taskList: 'gpu', taskPriority: n })),
      );
    await open({ workflows: { main }, activities: { note: () => 'wrong list' } });
    const execution = await client.start('main');
    await untilEvent(execution, 'ActivityTaskScheduled', 3);
    const order = [];
    await open({ activities: { note: (n) => order.push(n) }, taskList: 'gpu', concurrency: 1 });
    await execution.result();
    expect(order).toEqual([3, 2, 1]);
  });

  test('limits hold across them', async () => {
    const { open, client } = await useCluster();
    const { gauge, most } = useGauge(({ mail }) => mail >= 3);
    await times(3, () =>
      open({ workflows: { call }, activities: { gauge }, limits: { gauge: 3 } }),
    );
    const run = (key) => client.run('call', ['gauge', ['mail', key], { limit: { key } }]);
    await times(40, (i) => run('abcd'[i % 4]));
    expect(most).toEqual({ mail: 3, a: 1, b: 1, c: 1, d: 1 });
  });

  test('a schedule that each of them sets fires once', async () => {
    const { db, schema, open, client } = await useCluster();
    const advance = await useMovableClock(db, schema);
    const engines = await times(3, () => open({ workflows: { echo } }));
    const cron = `0 ${(new Date().getUTCHours() + 12) % 24} * * *`;
    await times(3, (i) => engines[i].schedule('s', { cron, workflow: 'echo' }));
    const [{ next }] = await client.schedules();
    await advance(3 * 86_400_000);
    await until(async () => (await client.schedules())[0].next > next);
    expect(
      await db.queryScalar(`SELECT count(*)::int FROM "${schema}".executions WHERE name = 'echo'`),
    ).toBe(1);
  });

  test('notifications wake them, with no help from polling', async () => {
    const { open } = await useCluster();
    const pollInterval = 3_600_000;
    const main = (_, s) => s.timer('t', 0.05).then(() => s.activity('echo', 1));
    await open({ workflows: { main }, pollInterval });
    await open({ activities: { echo }, pollInterval });
    expect(await (await open({ pollInterval })).run('main')).toBe(1);
  });

  test('polling alone is enough, as behind a pooler', async () => {
    const db = { ...postgres.db, listen: () => Promise.reject(new Error('no sessions')) };
    const { open, client } = await useCluster({ db });
    await open({ workflows: { call } });
    await open({ activities: { echo } });
    expect(await client.run('call', ['echo', 1])).toBe(1);
  });
});

describe('open transactions of callers', () => {
  test('a workflow does not time out and end while a signal for it is in one', async () => {
    const { db, schema, open, client } = await useCluster();
    const advance = await useMovableClock(db, schema);
    let timeouts = 0;
    async function main(_, { select }) {
      const next = await select(['item'], { timeout: 3_600_000 });
      if (!next) timeouts++;
      return next?.value;
    }
    await open({ workflows: { main } });
    const execution = await client.start('main');
    await untilEvent(execution, 'TimerStarted');
    await db.transaction(async (transaction) => {
      await execution.signal('item', 'kept', { transaction });
      await advance(3_600_000);
      await until(() => timeouts > 1);
    });
    expect(await execution.result()).toBe('kept');
  });

  test('an id that one holds delays only those who want that id', async () => {
    const { db, open, client } = await useCluster();
    const parent = (_, s) =>
      s.childWorkflow('idle', 0, { workflowId: 'held' }).catch(({ code }) => code);
    await open({ workflows: { idle, echo, parent } });
    const rivals = await db.transaction(async (transaction) => {
      await client.start('idle', 0, { workflowId: 'held', transaction });
      const start = client.start('idle', 0, { workflowId: 'held' }).catch(({ code }) => code);
      const waiting = [start, client.run('parent')];
      for (const n of [1, 2, 3]) expect(await client.run('echo', n)).toBe(n);
      return waiting;
    });
    expect(await Promise.all(rivals)).toEqual(Array(2).fill('ERR_WORKFLOW_ALREADY_STARTED'));
  });
});

describe('closing', () => {
  test('it finishes the running activities, and claims no more', async () => {
    const { open, client } = await useCluster();
    let finish;
    const main = async (_, s) => [await s.activity('step'), await s.activity('step')];
    await open({ workflows: { main } });
    const worker = await open({ activities: { step: () => new Promise((go) => (finish = go)) } });
    const execution = await client.start('main');
    await until(() => finish);
    const closing = worker.close();
    finish('drained');
    await Promise.all([closing, worker.done]);
    await open({ activities: { step: () => 'next' } });
    expect(await execution.result()).toEqual(['drained', 'next']);
  });

  test('an abort hands them to another process at once', async () => {
    const { open, client } = await useCluster();
    const reasons = [];
    await open({ workflows: { call } });
    const worker = await open({ activities: { step: untilAborted(reasons) }, lease: 3_600_000 });
    const execution = await client.start('call', ['step']);
    await until(() => reasons.started);
    await expect(worker.close({ signal: AbortSignal.abort('now') })).rejects.toBe('now');
    await open({ activities: { step: (_, { attempt }) => attempt } });
    expect([await execution.result(), reasons.length]).toEqual([1, 1]);
  });

  test('a database that is closed first stops the engine, and done says so', async () => {
    const db = createDb({ url: postgres.server.url });
    const errors = [];
    const onError = (error) => errors.push(error);
    const engine = await usePostgresEngine({
      db,
      schema: newSchema(),
      workflows: { echo },
      onError,
    });
    await db.close();
    await expect(engine.done).rejects.toEqual(sundryError('ERR_CLOSED'));
    await until(() => errors.length);
  });
});

describe('one execution and the others', () => {
  test.each([
    ['tasks', 'ERR_ACTIVITY_CRASHED'],
    ['executions', 'ERR_WORKFLOW_CRASHED'],
  ])('too many lapsed leases of %s halt it, until it is retried', async (table, code) => {
    const { db, schema, open, client } = await useCluster();
    const decider = await open({ workflows: { call } });
    const execution = await client.start('call', ['echo', 1]);
    await untilEvent(execution, 'ActivityTaskScheduled');
    await stopAtOnce(decider);
    await db.query(`UPDATE "${schema}".${table} SET claim = 'dead', lapses = 10`);
    await open({ workflows: { call }, activities: { echo } });
    await expect(execution.result()).rejects.toEqual(sundryError(code, '11 times'));
    expect(await client.run('call', ['echo', 2])).toBe(2);
    await execution.retry();
    expect(await execution.result()).toBe(1);
  });

  test('a commit that the database refuses halts its execution alone', async () => {
    const { open, client } = await useCluster();
    const parent = (workflowId, s) => s.childWorkflow('echo', 'a\0\ud800', { workflowId });
    const executions = await Promise.all(
      ['a', '\ud800', 'b'].map((id) => client.start('parent', id)),
    );
    await open({ workflows: { parent, echo } });
    const ends = executions.map((execution) => execution.result().catch(({ code }) => code));
    expect(await Promise.all(ends)).toEqual(['a\0\ud800', 'ERR_QUERY_FAILED', 'a\0\ud800']);
  });

  test('news of over 16 MB is taken in over several commits', async () => {
    const { open, client } = await useCluster();
    const main = async (_, s) => (await times(3, () => s.signal('text'))).map((text) => text[0]);
    const execution = await client.start('main');
    for (const letter of 'abc') await execution.signal('text', letter.repeat(9e6));
    await open({ workflows: { main } });
    expect(await execution.result()).toEqual([...'abc']);
    expect(eventsOf(await execution.history(), 'DecisionTaskCompleted')).toHaveLength(1);
  });
});

test('retention deletes all that is stored of ended executions, and nothing of open ones', async () => {
  const { db, schema, open, client } = await useCluster();
  const advance = await useMovableClock(db, schema);
  await open({ workflows: { idle, call }, activities: { echo } });
  await client.start('idle', 0, { workflowId: 'open' });
  await client.run('call', ['echo']);
  await advance(3_600_000);
  await open({ retention: 3_600_000 });
  await until(async () => (await client.list()).length === 1);
  expect(
    await db.queryMultipleScalar(`SELECT DISTINCT execution::int FROM "${schema}".commits`),
  ).toEqual([1]);
});

test.each([
  [{ db: 'postgres://localhost' }, 'db must be'],
  [{ schema: 'public' }, 'has to itself'],
  [{ lease: 20 }, 'milliseconds'],
  [{ taskQueue: 'a' }, 'is called taskList'],
  [{ workflows: [echo] }, 'object of functions'],
])('the options %j are refused', async (options, message) => {
  await expect(createPostgresEngine({ db: postgres.db, ...options })).rejects.toEqual(
    sundryError('ERR_INVALID_ARGUMENT', message),
  );
});

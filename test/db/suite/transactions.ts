import { createRng, defaultRng, setSeed } from 'sundrykit';
import { expect, test } from 'vitest';
import { sundryError } from '../../support/errors.js';

export function transactionSuite(db, ids) {
  const insert = (target, id) => target.query('INSERT INTO items VALUES ($id)', { id });
  const boom = new Error('boom');
  const raise = (tx, code) => tx.query(`DO $$ BEGIN RAISE SQLSTATE '${code}'; END $$`);
  const failAfter = (work) => async (tx) => {
    await work(tx);
    throw boom;
  };

  test("commits and gives the result, or rolls back and passes the function's error on", async () => {
    expect(await db.transaction((tx) => insert(tx, 1).then(() => 'done'))).toBe('done');
    await expect(db.transaction(failAfter((tx) => insert(tx, 2)))).rejects.toBe(boom);
    expect(await ids()).toEqual([1]);
  });

  test('rejects when a swallowed error has turned COMMIT into ROLLBACK', async () => {
    const work = async (tx) => {
      await insert(tx, 1);
      await insert(tx, 1).catch(() => {});
      await insert(tx, 2).catch(() => {});
    };
    const error = await db.transaction(work).catch((thrown) => thrown);
    expect(error).toEqual(sundryError('ERR_ROLLED_BACK', 'items_pkey'));
    expect(error.cause.details.sqlState).toBe('23505');
    expect(await ids()).toEqual([]);
  });

  test('rejects when COMMIT itself is refused, or its own SQL has ended it', async () => {
    const deferred =
      'CREATE TEMP TABLE d (n int UNIQUE DEFERRABLE INITIALLY DEFERRED); INSERT INTO d VALUES (1), (1)';
    await expect(db.transaction((tx) => tx.query(deferred))).rejects.toMatchObject({
      status: 'ALREADY_EXISTS',
    });
    const work = async (tx) => {
      await tx.query('ROLLBACK').catch(() => {});
      await insert(tx, 1).catch(() => {});
    };
    await expect(db.transaction(work)).rejects.toEqual(sundryError('ERR_TRANSACTION_CLOSED'));
    expect(await ids()).toEqual([]);
  });

  test('takes in calls that were not awaited, and refuses those that come too late', async () => {
    const kept = await db.transaction((tx) => (void [1, 2, 3].map((id) => insert(tx, id)), tx));
    expect(kept.isOpen).toBe(false);
    await expect(insert(kept, 4)).rejects.toEqual(sundryError('ERR_TRANSACTION_CLOSED'));
    expect(await ids()).toEqual([1, 2, 3]);
  });

  test('sets the isolation level and read-only mode', async () => {
    const show = (tx) => tx.queryScalar('SHOW transaction_isolation');
    expect(await db.transaction(show, { isolation: 'repeatable read' })).toBe('repeatable read');
    await expect(db.transaction((tx) => insert(tx, 1), { readOnly: true })).rejects.toMatchObject({
      details: { sqlState: '25006' },
    });
    await expect(db.transaction(show, { isolation: 'x; DROP' })).rejects.toEqual(
      sundryError('ERR_INVALID_ARGUMENT', 'isolation'),
    );
    await expect(db.transaction((tx) => tx.transaction(show, { retry: true }))).rejects.toEqual(
      sundryError('ERR_INVALID_ARGUMENT', 'outermost'),
    );
  });

  test('nested transactions fail alone, even side by side or through the outer handle', async () => {
    const outcomes = await db.transaction((tx) =>
      Promise.allSettled([
        tx.transaction(failAfter((inner) => inner.transaction((third) => insert(third, 1)))),
        insert(tx, 2),
        tx.transaction((inner) => insert(inner, 2).catch(() => {})),
        tx.transaction(failAfter(() => insert(tx, 3))),
        tx.transaction(() => insert(tx, 4)),
      ]),
    );
    expect(outcomes.map(({ reason }) => reason)).toEqual([
      boom,
      undefined,
      sundryError('ERR_ROLLED_BACK'),
      boom,
      undefined,
    ]);
    expect(await ids()).toEqual([2, 4]);
  });

  test('concurrent transactions and queries do not mix', async () => {
    const all = Array.from({ length: 60 }, (_, id) => {
      if (id % 3 === 0) return insert(db, id);
      const work = (tx) => insert(tx, id).then(() => new Promise(setImmediate));
      return db.transaction(id % 3 === 1 ? work : failAfter(work));
    });
    await Promise.allSettled(all);
    expect(await ids()).toEqual([...all.keys()].filter((id) => id % 3 !== 2));
  });

  test.each([
    ['40001', true, 3],
    ['40P01', true, 3],
    ['40001', { attempts: 2, baseDelay: 0 }, 2],
    ['40001', undefined, 1],
    ['23505', true, 1],
  ])('SQLSTATE %s with retry %j gives %i tries', async (code, retry, expected) => {
    let tries = 0;
    const work = async (tx) => {
      await insert(tx, ++tries);
      if (tries < 3) await raise(tx, code);
    };
    const outcome = await db.transaction(work, { retry }).catch((error) => error.details.sqlState);
    expect([tries, outcome, await ids()]).toEqual(
      expected === 3 ? [3, undefined, [3]] : [expected, code, []],
    );
  });

  test.each([true, { rng: undefined }])(
    'retry: %o leaves the seeded values alone',
    async (retry) => {
      setSeed(7);
      let tries = 0;
      await db.transaction((tx) => ++tries < 2 && raise(tx, '40001'), { retry });
      expect([tries, defaultRng().float()]).toEqual([2, createRng(7).float()]);
    },
  );

  test.each([false, true])('an abort rolls back at once, with retry %s', async (retry) => {
    const controller = new AbortController();
    const work = async (tx) => {
      await insert(tx, 1);
      controller.abort('stop');
      await new Promise(() => {});
    };
    await expect(db.transaction(work, { signal: controller.signal, retry })).rejects.toBe('stop');
    expect(await ids()).toEqual([]);
  });

  test('begin, commit and rollback work with a client', async () => {
    for (const id of [1, 2]) {
      const client = await db.beginTransaction();
      await db.query('INSERT INTO items VALUES ($id)', { id }, client);
      if (id === 1) await db.commitTransaction(client);
      await db.rollbackTransaction(client);
      await expect(client.commit()).rejects.toEqual(sundryError('ERR_TRANSACTION_CLOSED'));
    }
    {
      await using forgotten = await db.beginTransaction();
      await insert(forgotten, 3);
    }
    expect(await ids()).toEqual([1]);
  });
}

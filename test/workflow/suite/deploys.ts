import { replayWorkflow } from 'sundrykit/promise/workflow';
import { expect, test } from 'vitest';
import { sundryError } from '../../support/errors.js';
import { eventsOf, until, untilEvent } from '../support.js';

const echo = (value) => value;
const keyOf = (_, { idempotencyKey }) => idempotencyKey;

/** The result, once the halt that an earlier deploy has left is over. */
async function resultAfterDeploy(client, workflowId) {
  const execution = await client.get(workflowId);
  await until(() =>
    execution.result().then(
      () => true,
      () => false,
    ),
  );
  return execution.result();
}

async function expectHalt(client, workflowId, code, message) {
  const execution = await client.get(workflowId);
  await expect(execution.result()).rejects.toEqual(sundryError(code, message));
  await until(async () => (await execution.status()) === 'halted');
}

export function deploySuite(open) {
  test('a change that shifts the count of calls gives no two of them one key', async () => {
    const version = (options) =>
      async function main(_, { childWorkflow, activity, signal }) {
        await childWorkflow('echo', 0, options);
        const deposit = await activity('keyOf', 'deposit');
        await signal('go');
        return new Set([deposit, await activity('keyOf', 'balance')]).size;
      };
    const { client, deploy } = await open({ main: version({}), echo }, { keyOf });
    const execution = await client.start('main');
    await untilEvent(execution, 'ActivityTaskCompleted');
    const next = await deploy({ main: version({ workflowId: 'kid-a' }), echo });
    await next.signal(execution.workflowId, 'go');
    expect(await resultAfterDeploy(next, execution.workflowId)).toBe(2);
  });

  test('a call keeps its key through a retry when the calls are put in another order', async () => {
    const keys = { ann: [], bob: [] };
    function charge(name, { idempotencyKey, attempt }) {
      keys[name].push(idempotencyKey);
      if (name === 'ann' && attempt === 1) throw new Error('busy');
    }
    const version = (names) => (_, s) =>
      Promise.all(names.map((name) => s.activity('charge', name, { retry: { baseDelay: 1000 } })));
    let release;
    const gate = new Promise((resolve) => (release = resolve));
    const gated = async (name, context) => (await gate, charge(name, context));
    const { client, deploy } = await open({ main: version(['ann', 'bob']) }, { charge: gated });
    const execution = await client.start('main');
    await untilEvent(execution, 'ActivityTaskScheduled', 2);
    const next = await deploy({ main: version(['bob', 'ann']) });
    release();
    await resultAfterDeploy(next, execution.workflowId);
    expect(keys.ann.length).toBeGreaterThan(1);
    expect([new Set(keys.ann).size, new Set(keys.bob).size]).toEqual([1, 1]);
    expect(keys.ann[0]).not.toBe(keys.bob[0]);
  });

  test('a rollback halts a newer version, unless a function for any version is there', async () => {
    const order = (euros, { signal }) => signal('pay').then(() => euros * 100);
    const inCents = (cents, { signal }) => signal('pay').then(() => cents);
    const { client, deploy } = await open({ order, 'order@2': inCents });
    await client.start('order@2', 1999, { workflowId: 'o' });
    const rolledBack = await deploy({ order });
    await rolledBack.signal('o', 'pay');
    await expectHalt(rolledBack, 'o', 'ERR_UNKNOWN_WORKFLOW', 'version 2');
    expect(await resultAfterDeploy(await deploy({ order, 'order@*': inCents }), 'o')).toBe(1999);
  });

  test.each([
    ['an activity', {}],
    ["an activity's version", { charge: (euros) => euros * 100 }],
  ])('a deploy that lacks %s halts, and nothing is caught or retried', async (_, lacking) => {
    const main = (_, { activity }) =>
      activity('charge@2', 1999, { retry: { attempts: 2 } }).catch(() => 'gave up');
    const { client, deploy } = await open({ main }, lacking);
    const { workflowId } = await client.start('main');
    await expectHalt(client, workflowId, 'ERR_UNKNOWN_ACTIVITY', '"charge" (version 2)');
    const mended = await deploy({ main }, { 'charge@2': (cents, { attempt }) => [cents, attempt] });
    expect(await resultAfterDeploy(mended, workflowId)).toEqual([1999, 1]);
  });

  test("a deploy that lacks a child's workflow halts its parent too", async () => {
    const main = (_, { childWorkflow }) => childWorkflow('echo', 1).catch(() => 'gave up');
    const { client, deploy } = await open({ main });
    const { workflowId } = await client.start('main');
    await expectHalt(client, workflowId, 'ERR_UNKNOWN_WORKFLOW', '"echo"');
    expect(await resultAfterDeploy(await deploy({ main, echo }), workflowId)).toBe(1);
  });

  const before = async (_, s) => [await s.activity('echo', 'old'), await s.signal('end')];
  const during = async (_, s) => [
    await s.activity('echo', s.patched('tax') ? 'new' : 'old'),
    await s.signal('end'),
  ];
  const after = async (_, s) => {
    s.patched('tax', { retired: true });
    return [await s.activity('echo', 'new'), await s.signal('end')];
  };

  test('patched keeps old executions on the old branch, and gives new ones the new', async () => {
    const { client, deploy } = await open({ main: before }, { echo });
    const old = await client.start('main', 0, { workflowId: 'old' });
    await untilEvent(old, 'ActivityTaskCompleted');
    const patched = await deploy({ main: during });
    await untilEvent(
      await patched.start('main', 0, { workflowId: 'new' }),
      'ActivityTaskCompleted',
    );

    const retired = await deploy({ main: after });
    for (const id of ['old', 'new']) await retired.signal(id, 'end', 1);
    expect(await resultAfterDeploy(retired, 'new')).toEqual(['new', 1]);
    await expectHalt(retired, 'old', 'ERR_WORKFLOW_MISMATCH', 'no patch "tax"');
    const latest = await retired.start('main', 0, { workflowId: 'latest' });
    await untilEvent(latest, 'ActivityTaskCompleted');
    const history = await latest.history();
    const withoutCall = async (_, s) => [await s.activity('echo', 'new'), await s.signal('end')];
    for (const code of [during, after, withoutCall]) await replayWorkflow(code, history);
    expect(await resultAfterDeploy(await deploy({ main: during }), 'old')).toEqual(['old', 1]);
  });

  test('a rollback past a patch halts, even where the steps so far are the same', async () => {
    const price = async (_, s) => (await s.signal('go'), 100);
    const patched = async (_, s) => (s.patched('cents') ? (await s.signal('go'), 1) : price(_, s));
    const { client, deploy } = await open({ main: patched });
    const execution = await client.start('main');
    await untilEvent(execution, 'DecisionTaskCompleted');
    const rolledBack = await deploy({ main: price });
    await rolledBack.signal(execution.workflowId, 'go');
    await expectHalt(rolledBack, execution.workflowId, 'ERR_WORKFLOW_MISMATCH', 'patch "cents"');
  });

  test('a retry policy that would have decided a recorded failure otherwise is a mismatch', async () => {
    const version = (attempts) => (_, s) =>
      s.activity('fail', 0, { retry: { attempts, baseDelay: 0 } }).catch(() => 'failed');
    const fail = () => Promise.reject(new Error('no'));
    const { client } = await open({ main: version(3) }, { fail });
    const execution = await client.start('main');
    await execution.result();
    const history = await execution.history();
    expect(eventsOf(history, 'ActivityTaskFailed')).toHaveLength(3);
    for (const attempts of [2, 4]) {
      await expect(replayWorkflow(version(attempts), history)).rejects.toEqual(
        sundryError('ERR_WORKFLOW_MISMATCH'),
      );
    }
  });
}

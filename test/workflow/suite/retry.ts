import { createRng } from 'sundrykit';
import { replayWorkflow } from 'sundrykit/promise/workflow';
import { expect, test } from 'vitest';
import { sundryError } from '../../support/errors.js';
import { until, untilEvent } from '../support.js';

/** An activity that notes each run, and fails for the inputs in `broken`. */
function useStep(...failing) {
  const [broken, runs] = [new Set(failing), []];
  function step(name, { idempotencyKey }) {
    runs.push({ name, idempotencyKey });
    if (broken.has(name)) throw new Error(`${name} is down`);
    return name;
  }
  const names = () => runs.map(({ name }) => name);
  /** Each name has had one key, and no key has had two names. */
  function expectKeysToMatchNames() {
    const pairs = new Set(runs.map((run) => `${run.name} ${run.idempotencyKey}`));
    const keys = new Set(runs.map((run) => run.idempotencyKey));
    expect([pairs.size, keys.size]).toEqual([new Set(names()).size, new Set(names()).size]);
  }
  return { step, broken, names, expectKeysToMatchNames };
}

export function retrySuite(open) {
  test('it goes on from the failed step, with its key and all its attempts, across a restart', async () => {
    const { step, broken, names, expectKeysToMatchNames } = useStep('charge');
    async function main(_, { activity, rng }) {
      const first = await activity('step', `reserve ${rng.int(0, 1e9)}`);
      await activity('step', 'charge', { retry: { attempts: 2, baseDelay: 1 } });
      return [first, await activity('step', 'ship')];
    }
    const { client, deploy } = await open({ main }, { step });
    const execution = await client.start('main');
    await expect(execution.result()).rejects.toThrow('charge is down');
    await execution.retry();
    await expect(execution.result()).rejects.toThrow('charge is down');

    broken.clear();
    const again = await (await deploy({ main })).get(execution.workflowId);
    await again.retry();
    expect(await again.result()).toEqual([names()[0], 'ship']);
    expect(names().slice(1)).toEqual([...Array(5).fill('charge'), 'ship']);
    expectKeysToMatchNames();
    const reread = await (await deploy({ main })).get(execution.workflowId);
    expect(await replayWorkflow(main, await reread.history())).toEqual([]);
    await expect(reread.retry()).rejects.toEqual(
      sundryError('ERR_WORKFLOW_NOT_RETRYABLE', 'it is completed'),
    );
  });

  test('it looks past a clean-up to the cause, and no later call gets the key of the clean-up', async () => {
    const { step, broken, names, expectKeysToMatchNames } = useStep('charge');
    async function main(_, { activity }) {
      try {
        await activity('step', 'charge');
      } catch (cause) {
        await activity('step', 'apologise');
        throw new Error('order failed', { cause });
      }
      return activity('step', 'ship');
    }
    const { client } = await open({ main }, { step });
    const execution = await client.start('main');
    await expect(execution.result()).rejects.toThrow('order failed');
    await execution.retry();
    await expect(execution.result()).rejects.toThrow('order failed');
    broken.clear();
    await execution.retry();
    expect(await execution.result()).toBe('ship');
    expect(names()).toEqual(['charge', 'apologise', 'charge', 'charge', 'ship']);
    expectKeysToMatchNames();
  });

  test('what other branches did after the failure is not done again, and signals stay', async () => {
    const { step, broken, names, expectKeysToMatchNames } = useStep('a1', 'c2');
    async function main(_, { activity, signal }) {
      const branch = async (name) => {
        if (name !== 'a') await signal(name);
        return [await activity('step', `${name}1`), await activity('step', `${name}2`)];
      };
      const outcomes = await Promise.allSettled([...'abc'].map(branch));
      const errors = outcomes.flatMap(({ reason }) => reason ?? []);
      if (errors.length) throw new AggregateError(errors, 'some failed');
      return outcomes.flatMap(({ value }) => value);
    }
    const { client } = await open({ main }, { step });
    const execution = await client.start('main');
    await untilEvent(execution, 'DecisionTaskCompleted', 2);
    for (const name of 'bc') await execution.signal(name);
    await expect(execution.result()).rejects.toThrow('some failed');
    broken.clear();
    await execution.retry();
    expect(await execution.result()).toEqual(['a1', 'a2', 'b1', 'b2', 'c1', 'c2']);
    expect(names().sort()).toEqual(['a1', 'a1', 'a2', 'b1', 'b2', 'c1', 'c2', 'c2']);
    expectKeysToMatchNames();
  });

  test('through any number of retries, no step that has completed is done again', async () => {
    const rng = createRng(1);
    let leaves = 0;
    const tree = (depth) =>
      depth === 0
        ? `step ${leaves++}`
        : { inTurn: rng.float() < 0.4, parts: [tree(depth - 1), tree(depth - 1)] };
    async function main(node, schedule) {
      const retry = { attempts: 2, baseDelay: 0 };
      if (!node.parts) return [await schedule.activity('step', node, { retry })];
      const [first, second] = node.parts.map((part) => () => main(part, schedule));
      if (node.inTurn) return [...(await first()), ...(await second())];
      const outcomes = await Promise.allSettled([first(), second()]);
      const errors = outcomes.flatMap(({ reason }) => reason ?? []);
      if (errors.length) throw new AggregateError(errors, 'down');
      return outcomes.flatMap(({ value }) => value);
    }
    const { step, broken, names, expectKeysToMatchNames } = useStep();
    const trees = Array.from({ length: 8 }, () => tree(3));
    const failures = new Map(
      Array.from({ length: leaves }, (_, i) => [`step ${i}`, rng.int(0, 3)]),
    );
    const runsOf = (name) => names().filter((each) => each === name).length;
    function flaky(name, context) {
      broken[runsOf(name) < failures.get(name) ? 'add' : 'delete'](name);
      return step(name, context);
    }
    const { client } = await open({ main }, { step: flaky });
    async function finish(node) {
      const execution = await client.start('main', node);
      for (;;) {
        const outcome = await execution.result().catch((error) => error);
        if (Array.isArray(outcome)) return outcome;
        await execution.retry();
      }
    }
    expect((await Promise.all(trees.map(finish))).flat()).toEqual([...failures.keys()]);
    expect([...failures].filter(([name, count]) => runsOf(name) !== count + 1)).toEqual([]);
    expectKeysToMatchNames();
  });

  test('after a bug in the workflow itself, mended code takes the last step again', async () => {
    const { step, names } = useStep();
    const version = (finish) => async (_, s) => finish(await s.activity('step', 'load'));
    const { client, deploy } = await open({ main: version((text) => text.upper()) }, { step });
    const execution = await client.start('main');
    await expect(execution.result()).rejects.toThrow(TypeError);
    const mended = await deploy({ main: version((text) => text.toUpperCase()) });
    const again = await mended.get(execution.workflowId);
    const tries = await Promise.allSettled([again.retry(), again.retry()]);
    expect(tries.map(({ status }) => status).sort()).toEqual(['fulfilled', 'rejected']);
    expect([await again.result(), names()]).toEqual(['LOAD', ['load']]);
  });

  test('children: an open one is waited for, a late or retried one counts, a failed one starts anew', async () => {
    const { step, broken, names } = useStep('x2', 'y2');
    async function child(name, { activity, signal }) {
      if (name !== 'x') await signal('go');
      return [await activity('step', `${name}1`), await activity('step', `${name}2`)].join();
    }
    const main = (_, s) =>
      Promise.all([...'xyz'].map((name) => s.childWorkflow('child', name, { workflowId: name })));
    const { client } = await open({ main, child }, { step });
    const parent = await client.start('main');
    await expect(parent.result()).rejects.toThrow('x2 is down');
    await expect(parent.retry()).rejects.toEqual(
      sundryError('ERR_WORKFLOW_NOT_RETRYABLE', 'child "y" is still open'),
    );
    for (const name of 'yz') await client.signal(name, 'go');
    await Promise.allSettled([...'yz'].map(async (name) => (await client.get(name)).result()));
    broken.clear();
    const y = await client.get('y');
    await y.retry();
    await y.result();
    await parent.retry();
    expect(await parent.result()).toEqual(['x1,x2', 'y1,y2', 'z1,z2']);
    expect(names().sort().join()).toBe('x1,x1,x2,x2,y1,y2,y2,z1,z2');
  });

  test('an activity and a timer that were open at the failure go on', async () => {
    const { step, broken } = useStep('charge');
    let starts = 0;
    const slow = () => (++starts === 1 ? new Promise(() => {}) : 'slow');
    const afterSlow = async (name, context) => (await until(() => starts), step(name, context));
    const main = (_, s) =>
      Promise.all([s.activity('slow'), s.timer('t', 600), s.activity('afterSlow', 'charge')]);
    const { client } = await open({ main }, { slow, afterSlow });
    const execution = await client.start('main', 0, { executionStartToCloseTimeout: 7200 });
    await expect(execution.result()).rejects.toThrow('charge is down');
    broken.clear();
    await execution.retry();
    expect(await execution.result()).toEqual(['slow', undefined, 'charge']);
  });
}

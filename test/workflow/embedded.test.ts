import { deepStrictEqual } from 'node:assert';
import { AsyncLocalStorage } from 'node:async_hooks';
import fc from 'fast-check';
import { createRng } from 'sundrykit';
import { createWorkflowEngine, replayWorkflow } from 'sundrykit/promise/workflow';
import { describe, expect, test } from 'vitest';
import { sundryError } from '../support/errors.js';
import { runModule, temporaryFolder } from '../support/processes.js';
import { until, untilEvent, useEngine } from './support.js';

const DAY = 86_400;
const echo = (value) => value;

describe('the clock', () => {
  const approval = (_, { signal, timer }) =>
    Promise.race([signal('answer'), timer('deadline', 30 * DAY).then(() => 'expired')]);

  test('it skips years of timers exactly', async () => {
    async function main(_, { timer, now }) {
      for (let day = 0; day < 730; day++) await timer('daily', DAY);
      return new Date(now()).toISOString();
    }
    const engine = useEngine({ workflows: { main }, skipTime: true, startTime: Date.UTC(2030, 0) });
    expect(await engine.run('main')).toBe('2032-01-01T00:00:00.000Z');
    expect(engine.now()).toBe(Date.UTC(2032, 0));
  });

  test('it stands still until a result is awaited or it is advanced', async () => {
    const engine = useEngine({ workflows: { approval }, skipTime: true, startTime: 0 });
    const [answered, ignored] = [await engine.start('approval'), await engine.start('approval')];
    await engine.advance(30 * DAY * 1000 - 1);
    await answered.signal('answer', 'yes');
    expect(await answered.result()).toBe('yes');
    expect([await ignored.status(), engine.now()]).toEqual(['running', 30 * DAY * 1000 - 1]);
    await engine.advance(1);
    expect(await ignored.status()).toBe('completed');
    expect(await ignored.result()).toBe('expired');
  });

  test('it does not skip past a running activity, but a hung one still loses its race', async () => {
    const main = ([name, seconds], s) =>
      Promise.race([s.activity(name), s.timer('t', seconds).then(() => 'timer')]);
    const activities = {
      slow: () => new Promise((resolve) => setTimeout(resolve, 30, 'activity')),
      hung: () => new Promise(() => {}),
    };
    const engine = useEngine({ workflows: { main }, activities, skipTime: true });
    expect(await engine.run('main', ['slow', DAY])).toBe('activity');
    expect(await engine.run('main', ['hung', 0.02])).toBe('timer');
  });

  test('the real one never fires early, and cannot be advanced', async () => {
    async function main(_, { timer, now }) {
      const start = now();
      await timer('t', 0.03);
      return now() - start;
    }
    const engine = useEngine({ workflows: { main } });
    expect(await engine.run('main')).toBeGreaterThanOrEqual(30);
    await expect(engine.advance(1)).rejects.toEqual(
      sundryError('ERR_INVALID_ARGUMENT', 'skipTime'),
    );
  });
});

test('a seeded rng makes schedule.rng repeat, and differ between executions', async () => {
  const draws = async () => {
    const engine = useEngine({ workflows: { draw: (_, s) => s.rng.float() }, rng: createRng(1) });
    return [await engine.run('draw'), await engine.run('draw')];
  };
  const [first, second] = await draws();
  expect(await draws()).toEqual([first, second]);
  expect(first).not.toBe(second);
});

test('concurrency bounds the activities, and fan-outs pass the limits on open ones', async () => {
  let [active, most] = [0, 0];
  async function work(value) {
    most = Math.max(most, ++active);
    await new Promise(setImmediate);
    active--;
    return value;
  }
  const items = [...Array(1500).keys()];
  const main = (_, s) =>
    Promise.all(items.map((i) => s.timer('t', 1).then(() => s.activity('work', i))));
  const engine = useEngine({
    workflows: { main },
    activities: { work },
    concurrency: 50,
    skipTime: true,
  });
  expect(await engine.run('main')).toEqual(items);
  expect(most).toBe(50);
});

test("activities do not inherit their starter's async context", async () => {
  const storage = new AsyncLocalStorage();
  const engine = useEngine({
    workflows: { main: (_, s) => s.activity('look') },
    activities: { look: () => storage.getStore() ?? 'none' },
  });
  expect(await storage.run('transaction', () => engine.run('main'))).toBe('none');
});

test('a branch that fails unawaited does not end the process, but other rejections still do', async () => {
  const program = (extra) => `
    import { createWorkflowEngine } from 'sundrykit/promise/workflow';
    async function main(_, { signal }) {
      (async () => { for (;;) await signal('status'); })();
      await signal('end');
    }
    const engine = createWorkflowEngine({ workflows: { main } });
    const execution = await engine.start('main');
    await execution.cancel();
    ${extra}
    console.log(await execution.result().catch((error) => error.code));`;
  expect(await runModule(program(''))).toEqual({
    status: 0,
    stdout: 'ERR_WORKFLOW_CANCELLED\n',
    stderr: '',
  });
  expect(await runModule(program('Promise.reject(new Error("unrelated"))'))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('unrelated'),
  });
});

test('an activity that is not awaited before the workflow ends does not run', async () => {
  let runs = 0;
  const main = (_, { activity }) => void activity('count');
  const engine = useEngine({ workflows: { main }, activities: { count: () => runs++ } });
  await engine.run('main');
  await engine.close();
  expect(runs).toBe(0);
});

test('a signal that has been acknowledged wins over a timeout that the same task hears of', async () => {
  const main = (_, { select }) => select(['item'], { timeout: 1000 });
  const options = { journal: temporaryFolder(), skipTime: true, startTime: 0 };
  const before = useEngine({ ...options, workflows: { main } });
  await untilEvent(await before.start('main', 0, { workflowId: 'id' }), 'TimerStarted');
  await before.close();
  const after = useEngine({ ...options, workflows: { main }, startTime: 5000 });
  await after.signal('id', 'item', 1);
  expect(await (await after.get('id')).result()).toEqual({ name: 'item', value: 1 });
});

test('closing aborts the running activities', async () => {
  let signal;
  const hang = (_, context) => new Promise(() => ({ signal } = context));
  const engine = useEngine({
    workflows: { main: (_, s) => s.activity('hang') },
    activities: { hang },
  });
  await engine.start('main');
  await until(() => signal);
  await engine.close();
  expect(signal.aborted).toBe(true);
});

test.each([
  [undefined, 'workflows must be an object of functions'],
  [{ workflows: echo }, 'workflows must be an object of functions'],
  [{ workflows: {}, activities: { a: 1 } }, 'activities.a must be a function'],
  [{ workflows: {}, concurrency: 0 }, 'concurrency'],
  [{ workflows: {}, journal: '' }, 'journal must be the path of a folder'],
])('the options %j are refused', (options, message) => {
  expect(() => createWorkflowEngine(options)).toThrow(sundryError('ERR_INVALID_ARGUMENT', message));
});

describe('values', () => {
  const roundTrip = (value, options = {}) =>
    useEngine({ workflows: { echo }, ...options }).run('echo', value);

  test('any mix of the supported types comes back equal', async () => {
    const engine = useEngine({ workflows: { echo } });
    const key = fc.oneof(fc.string(), fc.constantFrom('$', 'v', '__proto__', 'toJSON'));
    const kinds = {
      withBigInt: true,
      withDate: true,
      withMap: true,
      withSet: true,
      withTypedArray: true,
    };
    const values = fc.anything({
      ...kinds,
      key,
      withSparseArray: true,
      withNullPrototype: true,
      maxDepth: 3,
    });
    await fc.assert(
      fc.asyncProperty(values, async (value) =>
        deepStrictEqual(await engine.run('echo', value), value),
      ),
      { numRuns: 300 },
    );
  });

  test.each([
    'sundrykit:1:value:{"$":"undefined"}',
    'sundrykit:1:continued:{}',
    { $: 'hole' },
    [[{ $: 'hole' }, undefined]],
    /a+/giu,
    new URL('https://example.com/a?b'),
    new Uint16Array([1, 2, 3]).subarray(1),
    new DataView(Uint8Array.of(1, 2).buffer),
    Uint8Array.of(3).buffer,
    new Date(NaN),
  ])('%o', async (value) => {
    expect(await roundTrip(value)).toStrictEqual(value);
  });

  const cyclic = { list: [] };
  cyclic.list.push(cyclic);

  test.each([
    [cyclic, 'value.list[0] is a circular reference'],
    [{ user: new (class User {})() }, 'value.user is an instance of User'],
    [new (class Cache extends Map {})(), 'value is an instance of Cache'],
    [[new (class Day extends Date {})()], 'value[0] is an instance of Day'],
    [new (class Hash extends Uint8Array {})(1), 'an instance of Hash'],
    [[Symbol('s')], 'value[0] is a symbol'],
    [{ forgot: Promise.resolve() }, 'an instance of Promise'],
    [JSON.parse('['.repeat(600) + ']'.repeat(600)), 'nested over 500 deep'],
  ])('what cannot be exact is refused (%#)', async (value, message) => {
    await expect(roundTrip(value)).rejects.toEqual(sundryError('ERR_WORKFLOW_VALUE', message));
  });

  test('the length has an adjustable limit', async () => {
    expect(await roundTrip('x'.repeat(1e6))).toHaveLength(1e6);
    await expect(roundTrip('x'.repeat(99), { maxValueLength: 100 })).rejects.toEqual(
      sundryError('ERR_LIMIT_EXCEEDED', 'maxValueLength'),
    );
  });

  test('an error keeps its message when parts of it cannot be stored', async () => {
    const error = Object.assign(new Error('refused'), { retry: echo, status: 503 });
    const engine = useEngine({ workflows: { main: () => Promise.reject(error) } });
    await expect(engine.run('main')).rejects.toMatchObject({ message: 'refused', status: 503 });
  });
});

test('any tree of calls, races and failures replays to the decisions that it made', async () => {
  const { tree } = fc.letrec((tie) => ({
    tree: fc.oneof(
      { maxDepth: 3, depthSize: 'xlarge' },
      fc.tuple(fc.constantFrom('activity', 'fail', 'timer', 'child'), fc.nat(3)),
      ...['all', 'race', 'inTurn'].map((kind) =>
        fc.tuple(fc.constant(kind), fc.array(tie('tree'), { minLength: 2, maxLength: 3 })),
      ),
    ),
  }));
  async function main([kind, argument], schedule) {
    if (kind === 'activity') return schedule.activity('wait', argument);
    if (kind === 'fail')
      return schedule
        .activity('fail', 0, { retry: { attempts: 2, jitter: 1 } })
        .catch(() => 'failed');
    if (kind === 'timer') return schedule.timer('t', argument).then(schedule.now);
    if (kind === 'child') return schedule.childWorkflow('main', ['activity', argument]);
    const results = [];
    for (const branch of argument)
      results.push(kind === 'inTurn' ? await main(branch, schedule) : main(branch, schedule));
    const outcome = await (kind === 'race' ? Promise.race(results) : Promise.all(results));
    return schedule.activity('echo', [outcome, schedule.rng.uint32()]);
  }
  const wait = (ms) => new Promise((resolve) => setTimeout(resolve, ms, ms));
  const engine = useEngine({
    workflows: { main },
    activities: { echo, wait, fail: () => Promise.reject(new Error('no')) },
    skipTime: true,
  });
  await fc.assert(
    fc.asyncProperty(tree, async (input) => {
      const execution = await engine.start('main', input);
      const result = await execution.result();
      const history = await execution.history();
      const lastTask = history.events.findLastIndex(
        ({ eventType }) => eventType === 'DecisionTaskStarted',
      );
      const decisions = await replayWorkflow(main, {
        ...history,
        events: history.events.slice(0, lastTask + 1),
      });
      expect(
        JSON.parse(decisions.at(-1).completeWorkflowExecutionDecisionAttributes.result),
      ).toEqual(result);
    }),
    { numRuns: 60 },
  );
});

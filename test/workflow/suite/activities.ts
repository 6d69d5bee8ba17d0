import { SundryError } from 'sundrykit';
import { map } from 'sundrykit/promise';
import { expect, test } from 'vitest';
import { sundryError } from '../../support/errors.js';
import decider from '../fixtures/decider.cjs';
import tasks from '../fixtures/tasks.cjs';
import { eventsOf, until, untilAborted, untilEvent } from '../support.js';

const echo = (value) => value;
const call = ({ name, input, options }, { activity }) => activity(name, input, options);

export function activitySuite(open) {
  test("a decider and activities in swfp's style", async () => {
    const { client } = await open({ decider }, tasks);
    expect(await client.run('decider', 'hELLO')).toBe('Hello');
  });

  test('one activity is called many times, in turn and at once', async () => {
    let calls = 0;
    async function main(_, { activity }) {
      const inTurn = [await activity('count'), await activity('count')];
      const atOnce = await Promise.all([1, 2, 2, 3].map((n) => activity('double', n)));
      const pooled = await map([4, 5, 6], (n) => activity('double', n), { concurrency: 2 });
      return [inTurn, atOnce, pooled];
    }
    const { client } = await open({ main }, { count: () => ++calls, double: (n) => 2 * n });
    expect(await client.run('main')).toEqual([
      [1, 2],
      [2, 4, 4, 6],
      [8, 10, 12],
    ]);
  });

  test('results arrive in history order, also in a replay', async () => {
    const gates = new Map();
    async function main(_, { activity, signal }) {
      const order = [];
      const calls = ['a', 'b', 'c'].map((name) => activity('gated', name));
      const winner = Promise.race(calls);
      // The longer chain of callbacks must not let a later result overtake.
      const note = async (call, hops) => {
        const name = await call;
        while (hops--) await null;
        order.push(name);
      };
      await Promise.all(calls.map((call, i) => note(call, i * 50)));
      await signal('end');
      return [await winner, order];
    }
    const gated = (name) => new Promise((resolve) => gates.set(name, () => resolve(name)));
    const { client, deploy } = await open({ main }, { gated });
    const execution = await client.start('main');
    await until(() => gates.size === 3);
    for (const [done, name] of ['c', 'a', 'b'].entries()) {
      gates.get(name)();
      await untilEvent(execution, 'ActivityTaskCompleted', done + 1);
    }
    const resumed = await (await deploy({ main })).get(execution.workflowId);
    await resumed.signal('end');
    expect(await resumed.result()).toEqual(['c', ['c', 'a', 'b']]);
  });

  test('values come back exactly through inputs, results, signals and children', async () => {
    const values = [
      ...['123', '', 'null', '"', 'é\ud800', 0, -0, false, null, undefined, NaN, 2n ** 70n],
      ...[new Date(5), Buffer.from('hi'), new Map([[1, new Set([{ $: 'Date', v: undefined }])]])],
    ];
    async function main(value, { activity, childWorkflow, signal }) {
      const [back, sent] = await Promise.all([activity('echo', value), signal('value')]);
      return { back: await childWorkflow('echo', back), sent };
    }
    const { client } = await open({ main, echo }, { echo });
    const trips = values.map(async (value) => {
      const execution = await client.start('main', value);
      await execution.signal('value', value);
      expect(await execution.result()).toStrictEqual({ back: value, sent: value });
      expect(await client.run('echo', value)).toStrictEqual(value);
    });
    await Promise.all(trips);
  });

  test('a failure rejects with what was thrown', async () => {
    const cause = Object.assign(new TypeError('no route'), { code: 'EHOSTUNREACH', port: 25 });
    const error = new SundryError('ERR_MAIL', 'not sent', { cause, details: { to: 'ada' } });
    const fail = (kind) => Promise.reject(kind === 'error' ? error : { plain: 0 });
    const { client } = await open({ call }, { fail });
    const failure = await client.run('call', { name: 'fail', input: 'error' }).catch(echo);
    expect(failure).toBeInstanceOf(SundryError);
    expect(failure).toMatchObject({
      code: 'ERR_MAIL',
      message: 'not sent',
      details: { to: 'ada' },
    });
    expect(failure.stack).toContain('activities.ts');
    expect(failure.cause).toBeInstanceOf(TypeError);
    expect(failure.cause).toMatchObject({ message: 'no route', code: 'EHOSTUNREACH', port: 25 });
    await expect(client.run('call', { name: 'fail' })).rejects.toEqual({ plain: 0 });
  });

  test.each([
    [{ name: 'missing' }, 'ERR_UNKNOWN_ACTIVITY', 'known are: odd'],
    [{ name: 'constructor' }, 'ERR_UNKNOWN_ACTIVITY', '"constructor"'],
    [{ name: 'odd' }, 'ERR_WORKFLOW_VALUE', 'value.list[0] is a function'],
    [{ name: 'a/b' }, 'ERR_INVALID_ARGUMENT', 'without : / |'],
    [
      { name: 'odd', options: { heartbeatTimeout: -1 } },
      'ERR_INVALID_ARGUMENT',
      'heartbeatTimeout',
    ],
    [{ name: 'odd', options: { retry: 3 } }, 'ERR_INVALID_ARGUMENT', 'retry must be an object'],
  ])('%j rejects with %s', async (request, code, message) => {
    const { client } = await open({ call }, { odd: () => ({ list: [echo] }) });
    await expect(client.run('call', request)).rejects.toEqual(sundryError(code, message));
  });

  test('a timeout rejects, and the activity hears of it', async () => {
    const reasons = [];
    const { client } = await open({ call }, { slow: untilAborted(reasons) });
    const options = { startToCloseTimeout: 0.2, heartbeatTimeout: 6 };
    const error = await client.run('call', { name: 'slow', options }).catch(echo);
    expect(error).toEqual(sundryError('ERR_ACTIVITY_TIMEOUT', 'the startToCloseTimeout option'));
    expect(error.details.timeoutType).toBe('START_TO_CLOSE');
    await until(() => reasons.length);
  });

  test('heartbeats keep an activity alive, and a timeout carries the last', async () => {
    let hasOutlasted = false;
    async function stall(_, { heartbeat, signal }) {
      for (const end = Date.now() + 2500; Date.now() < end && !signal.aborted;) {
        heartbeat({ row: 1 });
        await new Promise((resolve) => setTimeout(resolve, 20));
      }
      hasOutlasted = !signal.aborted;
      heartbeat({ row: 7n });
      await new Promise(() => {});
    }
    const { client } = await open({ call }, { stall });
    const error = await client
      .run('call', { name: 'stall', options: { heartbeatTimeout: '2' } })
      .catch(echo);
    expect(error.details).toEqual({ timeoutType: 'HEARTBEAT', progress: { row: 7n } });
    expect(hasOutlasted).toBe(true);
  });

  test('a copy of the context keeps its key and its signal', async () => {
    function copy(_, context) {
      const { idempotencyKey, signal } = { ...context };
      return [idempotencyKey, signal === context.signal && signal.aborted === false];
    }
    const { client } = await open({ call }, { copy });
    const result = await client.run('call', { name: 'copy' });
    expect(result).toEqual([expect.stringMatching(/^[\da-f]{32}$/), true]);
  });

  test('retries wait on workflow timers, and share an idempotency key', async () => {
    const seen = [];
    function flaky(_, { attempt, idempotencyKey }) {
      seen.push([attempt, idempotencyKey]);
      if (attempt < 4) throw new Error('busy');
    }
    async function main(_, { activity }) {
      await activity('flaky', 0, {
        retry: { attempts: 4, baseDelay: 2000, factor: 3, maxDelay: 7000 },
      });
      await activity('flaky', 0, { retry: { attempts: 2 } });
    }
    const { client } = await open({ main }, { flaky });
    const execution = await client.start('main');
    await expect(execution.result()).rejects.toThrow('busy');
    const timers = eventsOf(await execution.history(), 'TimerStarted');
    expect(timers.map((timer) => timer.startToFireTimeout)).toEqual(['2', '6', '7', '1']);
    expect(seen.map(([attempt]) => attempt)).toEqual([1, 2, 3, 4, 1, 2]);
    expect(seen.map(([, key]) => key === seen[0][1])).toEqual([
      true,
      true,
      true,
      true,
      false,
      false,
    ]);
  });

  test('work whose result cannot be stored is not done again', async () => {
    let runs = 0;
    const odd = () => (runs++, new (class Receipt {})());
    const child = async (_, s) => (await s.activity('count'), odd());
    const parent = (_, s) => s.childWorkflow('child', 0, { retry: { attempts: 5 } });
    let children = 0;
    const { client } = await open({ call, child, parent }, { odd, count: () => void children++ });
    const refused = sundryError('ERR_WORKFLOW_VALUE', 'an instance of Receipt');
    const options = { retry: { attempts: 5 } };
    await expect(client.run('call', { name: 'odd', options })).rejects.toEqual(refused);
    expect(runs).toBe(1);
    await expect(client.run('parent')).rejects.toEqual(refused);
    expect(children).toBe(1);
  });

  test('shouldRetry ends the attempts', async () => {
    const retry = { attempts: Infinity, shouldRetry: (error) => error.message !== '2' };
    const main = (_, { activity }) => activity('fail', 0, { retry });
    const fail = (_, { attempt }) => Promise.reject(new Error(String(attempt)));
    const { client } = await open({ main }, { fail });
    await expect(client.run('main')).rejects.toThrow('2');
  });

  test('the activity option picks a type and a version', async () => {
    const { client } = await open({ call }, { greet: () => 'old', 'greet@2': () => 'new' });
    const greet = (activity) => client.run('call', { name: 'label', options: { activity } });
    expect(await greet('greet')).toBe('old');
    expect(await greet({ name: 'greet', version: '2' })).toBe('new');
  });
}

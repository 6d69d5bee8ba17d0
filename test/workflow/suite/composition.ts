import { expect, test } from 'vitest';
import { sundryError } from '../../support/errors.js';
import { eventsOf, until, untilAborted, untilEvent } from '../support.js';

const DAY = 86_400;

export function compositionSuite(open) {
  test('timers fire in order, may share a name, and move now()', async () => {
    async function main(_, { timer, now }) {
      const start = now();
      const first = await Promise.race([
        timer('t', DAY).then(() => 'day'),
        timer('t', 3).then(() => 'soon'),
      ]);
      return [first, await timer('a:b', 0), now() - start];
    }
    const { client } = await open({ main });
    const [first, value, elapsed] = await client.run('main');
    expect([first, value]).toEqual(['soon', undefined]);
    expect(elapsed).toBeGreaterThanOrEqual(3000);
    expect(elapsed).toBeLessThan(DAY * 1000);
  });

  test('a timer whose time has passed fires at once, and one may last for years', async () => {
    const main = (_, { timer }) =>
      Promise.race([timer('far', 5 * 365 * DAY), timer('past', -0.005).then(() => 'past')]);
    const { client } = await open({ main });
    expect(await client.run('main')).toBe('past');
  });

  test('signals are kept, and each is received once, in order', async () => {
    async function main(_, { signal }) {
      await signal('go');
      const early = [await signal('n'), await signal('n')];
      return [...early, ...(await Promise.all([signal('n'), signal('n')]))];
    }
    const { client } = await open({ main });
    const execution = await client.start('main');
    for (const [name, value] of [['n', 1], ['n', 2], ['go'], ['n', 3], ['n', 4]]) {
      await execution.signal(name, value);
    }
    expect(await execution.result()).toEqual([1, 2, 3, 4]);
  });

  test('a wait that lost a race does not take the signal from a newer one', async () => {
    async function main(_, { signal, timer }) {
      for (const seconds of [0, 0, DAY]) {
        const answer = await Promise.race([signal('answer'), timer('remind', seconds)]);
        if (answer) return answer;
      }
    }
    const { client } = await open({ main });
    const execution = await client.start('main');
    await untilEvent(execution, 'TimerStarted', 3);
    await execution.signal('answer', 'yes');
    expect(await execution.result()).toBe('yes');
  });

  test('an AbortSignal withdraws an activity, a timer, a child and a wait', async () => {
    const reasons = [];
    async function main(_, schedule) {
      const controller = new AbortController();
      const options = { signal: controller.signal };
      const losers = Promise.allSettled([
        schedule.activity('slow', 0, { ...options, heartbeatTimeout: 3, retry: {} }),
        schedule.timer('long', DAY, options),
        schedule.childWorkflow('idle', 0, { ...options, workflowId: 'child' }),
        schedule.signal('end', options),
      ]);
      await schedule.signal('stop');
      controller.abort('lost');
      return [(await losers).map(({ reason }) => reason), await schedule.signal('end')];
    }
    const idle = (_, { signal }) => signal('never');
    const { client } = await open({ main, idle }, { slow: untilAborted(reasons) });
    const execution = await client.start('main');
    await until(() => reasons.started);
    await execution.signal('stop');
    for (const type of ['ActivityTask', 'Timer', 'ChildWorkflowExecution']) {
      await untilEvent(execution, `${type}Canceled`);
    }
    await execution.signal('end', 1);
    expect(await execution.result()).toEqual([['lost', 'lost', 'lost', 'lost'], 1]);
    expect([...reasons]).toEqual(['ERR_ACTIVITY_CANCELLED']);
  });

  test('children give results and failures, and are retried', async () => {
    let calls = 0;
    const workflows = {
      factorial: async (n, s) => (n < 2 ? 1 : n * (await s.childWorkflow('factorial', n - 1))),
      shaky: (_, { activity }) => activity('failTwice'),
      async main(_, { childWorkflow }) {
        const failure = await childWorkflow('shaky').catch((error) => error);
        return [failure, await childWorkflow('shaky', 0, { retry: {} })];
      },
    };
    const failTwice = () => (++calls < 3 ? Promise.reject(new RangeError('not yet')) : 'ok');
    const { client } = await open(workflows, { failTwice });
    expect(await client.run('factorial', 4)).toBe(24);
    expect(await client.run('main')).toStrictEqual([new RangeError('not yet'), 'ok']);
  });

  test('a child that times out, or whose id is taken, rejects', async () => {
    const main = (options, { childWorkflow }) => childWorkflow('idle', 0, options);
    const { client } = await open({ main, idle: (_, { signal }) => signal('never') });
    await expect(client.run('main', { executionStartToCloseTimeout: 1 })).rejects.toEqual(
      sundryError('ERR_WORKFLOW_TIMEOUT', 'child workflow "idle"'),
    );
    await client.start('idle', 0, { workflowId: 'taken' });
    await expect(client.run('main', { workflowId: 'taken' })).rejects.toEqual(
      sundryError('ERR_WORKFLOW_ALREADY_STARTED'),
    );
  });

  test('one workflow signals another', async () => {
    const { client } = await open({
      listen: (_, { signal }) => signal('news'),
      tell: (id, { signalWorkflow }) => signalWorkflow(id, 'news', 42),
    });
    const listener = await client.start('listen');
    await client.run('tell', listener.workflowId);
    expect(await listener.result()).toBe(42);
    await expect(client.run('tell', 'nobody')).rejects.toEqual(
      sundryError('ERR_WORKFLOW_NOT_FOUND'),
    );
  });

  test('continuing as new starts an empty history and loses no signal', async () => {
    async function collect(items, schedule) {
      if (!items.length) await schedule.signal('go');
      items.push(await schedule.signal('item'));
      return items.length === 4 ? items : schedule.continueAsNew(items);
    }
    const main = (_, { childWorkflow }) => childWorkflow('collect', [], { workflowId: 'list' });
    const { client } = await open({ main, collect });
    const parent = await client.start('main');
    await untilEvent(parent, 'ChildWorkflowExecutionStarted');
    const child = await client.get('list');
    for (const item of [1, '2', 3n]) await child.signal('item', item);
    await child.signal('go');
    await child.signal('item', 4);
    expect(await child.result()).toEqual([1, '2', 3n, 4]);
    expect(await parent.result()).toEqual([1, '2', 3n, 4]);
    const [started] = eventsOf(await child.history(), 'WorkflowExecutionStarted');
    expect(started.continuedExecutionRunId).toEqual(expect.any(String));
  });

  test('continuing as new can move to another version', async () => {
    const { client } = await open({
      main: (n, { continueAsNew }) => continueAsNew(n + 1, { version: '2' }),
      'main@2': (n) => `v2 ${n}`,
    });
    expect(await client.run('main', 1)).toBe('v2 2');
    expect(await client.run('main@2', 1)).toBe('v2 1');
  });
}

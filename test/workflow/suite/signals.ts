import { expect, test } from 'vitest';
import { sundryError } from '../../support/errors.js';
import { eventsOf, until, untilEvent } from '../support.js';

const DAY = 86_400_000;

export function signalSuite(open) {
  test('a loop over select handles every signal, in the order in which they came', async () => {
    async function main(_, { select, activity }) {
      const handled = [];
      while (handled.length < 10) {
        const { name, value } = await select(['add', 'remove'], { timeout: DAY });
        handled.push(await activity('slow', `${name} ${value}`));
      }
      return handled;
    }
    const slow = (text) => new Promise((resolve) => setTimeout(resolve, 5, text));
    const { client } = await open({ main }, { slow });
    const execution = await client.start('main');
    const sent = [...Array(10).keys()].map((i) => [i % 3 ? 'remove' : 'add', i]);
    for (const [name, value] of sent) await execution.signal(name, value);
    expect(await execution.result()).toEqual(sent.map((pair) => pair.join(' ')));
  });

  test('select times out with undefined, takes nothing then, and cancels a timer that lost', async () => {
    async function main(_, { select, signal }) {
      const missed = [await select(['a'], { timeout: 500 }), await select(['a'], { timeout: -1 })];
      const won = await select(['b'], { timeout: DAY });
      return [...missed, won, await signal('a')];
    }
    const { client } = await open({ main });
    const execution = await client.start('main');
    const timers = async () => eventsOf(await execution.history(), 'TimerStarted').length;
    await until(async () => (await client.advance?.(500), (await timers()) === 3));
    await execution.signal('a', 1);
    await execution.signal('b');
    const b = { name: 'b', value: undefined };
    expect(await execution.result()).toEqual([undefined, undefined, b, 1]);
    expect(eventsOf(await execution.history(), 'TimerCanceled')).toHaveLength(1);
  });

  test('an answer that comes during the reminder reaches the next run', async () => {
    let finishReminder;
    async function ask(days, { select, activity, continueAsNew }) {
      const answer = await select(['answer'], { timeout: days ? DAY : 0 });
      if (answer) return answer.value;
      await activity('remind');
      return continueAsNew(days + 1);
    }
    const remind = () => new Promise((resolve) => (finishReminder = resolve));
    const { client } = await open({ ask }, { remind });
    const execution = await client.start('ask', 0);
    await until(() => finishReminder);
    await execution.signal('answer', 'yes');
    finishReminder();
    expect(await execution.result()).toBe('yes');
  });

  test('a wait of a run that has continued as new takes no signal', async () => {
    async function main(isSecond, { signal, continueAsNew }) {
      if (isSecond) return signal('item');
      await Promise.race([signal('item'), signal('rotate')]);
      return continueAsNew(true);
    }
    const { client, deploy } = await open({ main });
    const { workflowId } = await client.start('main');
    await untilEvent(await client.get(workflowId), 'DecisionTaskCompleted');
    // While it cannot run, so that one task hears of both.
    const paused = await deploy({});
    await paused.signal(workflowId, 'rotate');
    await paused.signal(workflowId, 'item', 7);
    const execution = await (await deploy({ main })).get(workflowId);
    await until(async () => (await execution.status()) === 'completed');
    expect(await execution.result()).toBe(7);
  });

  test('continuing as new keeps more unread signals than fit in an input', async () => {
    async function main(taken, { select, signal, continueAsNew }) {
      if (!taken) await signal('go');
      if (!taken) return continueAsNew([]);
      for (let i = 0; i < 5; i++) taken.push((await select(['a', 'b'])).value[0]);
      return taken.length < 15 ? continueAsNew(taken) : taken.join('');
    }
    const { client, deploy } = await open({ main }, {}, { maxValueLength: 32_768 });
    const { workflowId } = await client.start('main');
    const letters = [...'abcdefghijklmno'];
    for (const [i, letter] of letters.slice(0, 14).entries()) {
      await client.signal(workflowId, i % 2 ? 'a' : 'b', letter.repeat(4000));
    }
    await client.signal(workflowId, 'go');
    const next = await deploy({ main });
    await next.signal(workflowId, 'a', 'o');
    const execution = await next.get(workflowId);
    expect(await execution.result()).toBe(letters.join(''));
    // A real new run began as soon as the signals fitted.
    const [started] = eventsOf(await execution.history(), 'WorkflowExecutionStarted');
    expect(started.continuedExecutionRunId).toEqual(expect.any(String));
  });

  test('signalWithStart starts one execution for many callers, and another after its end', async () => {
    async function cart(size, { signal }) {
      const items = [];
      while (items.length < size) items.push(await signal('add'));
      return items.sort();
    }
    const { client } = await open({ cart, other: () => 0 });
    const add = (size, signalValue, name = 'cart') =>
      client.signalWithStart(name, size, { workflowId: 'c', signalName: 'add', signalValue });
    const executions = await Promise.all([1, 2, 3].map((item) => add(4, item)));
    await expect(add(4, 9, 'other')).rejects.toEqual(sundryError('ERR_WORKFLOW_ALREADY_STARTED'));
    await add(4, 4);
    for (const execution of executions) expect(await execution.result()).toEqual([1, 2, 3, 4]);
    expect(await (await add(1, 5n)).result()).toEqual([5n]);
  });

  test('reserved names and bad arguments are refused', async () => {
    const main = ([method, ...args], schedule) => schedule[method](...args);
    const { client } = await open({ main });
    const refused = (text) => sundryError('ERR_INVALID_ARGUMENT', text);
    const execution = await client.start('main', ['signal', 'x']);
    await expect(execution.signal('sundrykit.halt', 1)).rejects.toEqual(refused('reserved'));
    for (const [call, text] of [
      [['signalWorkflow', 'id', 'sundrykit.halt'], 'reserved'],
      [['select', 'add'], 'a list'],
      [['select', ['add'], 500], 'such as { timeout }'],
      [['select', ['add'], { timeout: NaN }], 'milliseconds'],
    ]) {
      await expect(client.run('main', call)).rejects.toEqual(refused(text));
    }
  });
}

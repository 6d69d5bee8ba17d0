import { readFile } from 'node:fs/promises';
import { replayWorkflow } from 'sundrykit/promise/workflow';
import { expect, test } from 'vitest';
import { sundryError } from '../../support/errors.js';
import { eventsOf, until, untilEvent } from '../support.js';

const echo = (value) => value;
const outside = () => new Promise((resolve) => setTimeout(resolve, 1));

async function original(_, { activity, signal }) {
  return [await activity('echo', 1), await signal('end')];
}

export function determinismSuite(open) {
  test('rng and now() are the same in a replay', async () => {
    const seen = [];
    async function main(_, { activity, timer, signal, rng, now }) {
      const values = [rng.float(), now()];
      await timer('t', 1);
      values.push(rng.int(0, 1e9), now());
      await activity('note', values);
      await signal('end');
      return values;
    }
    const { client, deploy } = await open({ main }, { note: (values) => void seen.push(values) });
    const execution = await client.start('main');
    execution.result().catch(echo);
    await untilEvent(execution, 'ActivityTaskCompleted');
    const resumed = await (await deploy({ main })).get(execution.workflowId);
    await resumed.signal('end');
    expect([await resumed.result()]).toEqual(seen);
    expect(await replayWorkflow(main, await resumed.history())).toEqual([]);
  });

  test.each([
    ['another activity', (_, s) => s.activity('other', 1), 'asks for activity "other"'],
    ['another input', (_, s) => s.activity('echo', '1'), 'with input "1"'],
    ['a timer', (_, s) => s.timer('t', 1), 'asks for timer "t"'],
    [
      'one more step',
      (_, s) => Promise.all([s.activity('echo', 1), s.timer('t', 1)]),
      'no such step',
    ],
    ['one step fewer', (_, s) => s.signal('end'), 'asks for nothing more'],
    ['an early end', () => 1, 'the code ends'],
    ['a bug', (input) => input.a.b, 'the code throws "Cannot read'],
  ])('code changed to %s halts, and the right code resumes', async (_, changed, message) => {
    const { client, deploy } = await open({ main: original }, { echo, other: echo });
    const { workflowId } = await client.start('main');
    await untilEvent(await client.get(workflowId), 'ActivityTaskCompleted');

    const halted = await (await deploy({ main: changed })).get(workflowId);
    await halted.signal('end', 2);
    await expect(halted.result()).rejects.toEqual(sundryError('ERR_WORKFLOW_MISMATCH', message));
    await until(async () => (await halted.status()) === 'halted');

    const mended = await (await deploy({ main: original })).get(workflowId);
    await until(async () => (await mended.status()) === 'completed');
    expect(await mended.result()).toEqual([1, 2]);
    expect(eventsOf(await mended.history(), 'ActivityTaskScheduled')).toHaveLength(1);
  });

  test.each([
    ['a timeout', () => outside()],
    ['a file', (_, s) => s.activity('echo').then(() => readFile(import.meta.filename))],
    ['nothing at all', () => new Promise(() => {})],
    ['a race', (_, s) => Promise.race([s.signal('never'), outside()])],
    [
      'a branch',
      (_, s) => Promise.all([s.signal('never'), outside().then(() => s.activity('echo', 1))]),
    ],
    ['an outside AbortSignal', (_, s) => s.signal('never', { signal: AbortSignal.timeout(50) })],
    ['a child that does', (_, s) => s.childWorkflow('outside')],
  ])('waiting on %s is an error, not a hang', async (_, main) => {
    const { client } = await open({ main, outside }, { echo });
    await expect(client.run('main')).rejects.toEqual(
      sundryError('ERR_WORKFLOW_FOREIGN_PROMISE', 'move that work into an activity'),
    );
  });
}

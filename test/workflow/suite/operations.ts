import { expect, test } from 'vitest';
import { sundryError } from '../../support/errors.js';
import { until, untilEvent } from '../support.js';

const HOUR = 3_600_000;
const idle = (_, { signal }) => signal('end');
const idsOf = async (listing) => (await listing).map(({ workflowId }) => workflowId);

export function operationSuite(open) {
  test('a published state is read while it runs, through continuations, and after its end', async () => {
    async function main(isSecond, { publish, signal, continueAsNew }) {
      await signal('next');
      publish(isSecond ? undefined : new Map([['step', 1n]]));
      if (!isSecond) return continueAsNew(true);
      await signal('next');
      publish('done');
    }
    const { client, deploy } = await open({ main });
    const execution = await client.start('main');
    expect(await execution.published()).toBeUndefined();
    await execution.signal('next');
    await until(() => execution.published());
    const later = await (await deploy({ main })).get(execution.workflowId);
    expect(await later.published()).toEqual(new Map([['step', 1n]]));
    await later.signal('next');
    await until(async () => (await later.published()) === undefined);
    await later.signal('next');
    await later.result();
    expect(await later.published()).toBe('done');
  });

  test('list filters by status and name, and pages', async () => {
    const workflows = {
      idle,
      'idle@2': idle,
      quick: () => 1,
      failing: () => Promise.reject(new Error('no')),
      parent: (_, s) => s.childWorkflow('missing', 0, { workflowId: 'e' }),
    };
    const halts = [];
    const onError = (error, about) => halts.push([error.code, about]);
    const { client } = await open(workflows, {}, { onError });
    await client.run('quick', 0, { workflowId: 'b' });
    await client.start('idle', 0, { workflowId: 'a' });
    await client.start('idle@2', 0, { workflowId: 'b' });
    await client.run('failing', 0, { workflowId: 'c' }).catch(() => {});
    await client.run('parent', 0, { workflowId: 'd' }).catch(() => {});

    expect((await client.list())[2]).toEqual({
      workflowId: 'c',
      name: 'failing',
      status: 'failed',
    });
    expect(await idsOf(client.list())).toEqual([...'abcde']);
    expect(await idsOf(client.list({ name: 'idle' }))).toEqual([...'ab']);
    expect(await idsOf(client.list({ status: 'halted' }))).toEqual([...'de']);
    expect(await idsOf(client.list({ status: ['running', 'failed'] }))).toEqual([...'abc']);
    expect(await idsOf(client.list({ status: 'completed' }))).toEqual([]);
    expect(await idsOf(client.list({ after: 'a', limit: 2 }))).toEqual([...'bc']);
    await expect(client.list({ status: 'done' })).rejects.toEqual(
      sundryError('ERR_INVALID_ARGUMENT'),
    );
    await expect(client.list({ after: 'z' })).rejects.toEqual(
      sundryError('ERR_WORKFLOW_NOT_FOUND'),
    );
    await until(() => halts.length);
    expect(halts).toEqual([['ERR_UNKNOWN_WORKFLOW', { workflowId: 'e' }]]);
    await client.close();
    await client.done;
  });

  test('a delayed start waits, keeps signals, and can be cancelled before its code runs', async () => {
    const begun = new Set();
    async function main(name, { now, signal, continueAsNew }) {
      begun.add(name);
      return name === 'again' ? continueAsNew('late') : [now(), await signal('early')];
    }
    const { client, deploy, advance } = await open({ main });
    const startAt = new Date(Date.now() + 5 * HOUR);
    const options = { workflowId: 'a', startAt, executionStartToCloseTimeout: 7200 };
    const delayed = await client.start('main', 'again', options);
    const cancelled = await client.start('main', 'never', { delay: 5 * HOUR });
    await delayed.signal('early', 1);
    await cancelled.cancel();
    await expect(cancelled.result()).rejects.toEqual(sundryError('ERR_WORKFLOW_CANCELLED'));
    await untilEvent(delayed, 'TimerStarted');
    expect([await delayed.status(), begun.size]).toEqual(['running', 0]);

    const next = await deploy({ main });
    await advance(5 * HOUR);
    const [time, value] = await (await next.get('a')).result();
    expect([time >= startAt, value, [...begun]]).toEqual([true, 1, ['again', 'late']]);
  });

  /** A daily time that is hours away, whenever the test runs. */
  const dailyIn = (hours) => `0 ${(new Date().getUTCHours() + hours) % 24} * * *`;

  test('a schedule fires once for each time, however often it is set', async () => {
    const runs = [];
    const report = (input, s) => s.activity('note', [input, s.workflowId]);
    const activities = { note: (run) => void runs.push(run) };
    const { client, deploy, advance } = await open({ report }, activities);
    const options = { cron: dailyIn(12), workflow: 'report', input: 7n };
    await Promise.all([1, 2, 3].map(() => client.schedule('daily', options)));
    const [{ next, ...stored }] = await client.schedules();
    expect(stored).toMatchObject({ id: 'daily', ...options, timeZone: 'UTC' });
    await advance(12 * HOUR);
    await until(() => runs.length);
    expect(runs).toEqual([[7n, `daily-${next.toISOString().replace(/[-:]|\.000/g, '')}`]]);

    const restarted = await deploy({ report });
    await restarted.schedule('daily', options);
    await advance(24 * HOUR);
    await until(async () => (await restarted.list({ status: 'completed' })).length === 2);
    expect([runs.length, (await restarted.list()).length]).toEqual([2, 2]);
    expect([await restarted.unschedule('daily'), await restarted.unschedule('daily')]).toEqual([
      true,
      false,
    ]);
    expect(await restarted.schedules()).toEqual([]);
  });

  test('a schedule can be changed, and can skip a time while its last execution is open', async () => {
    const { client, advance } = await open({ idle });
    const nextTime = async () => (await client.schedules())[0].next.getTime();
    await client.schedule('s', { cron: '0 0 29 2 *', workflow: 'idle' });
    await client.schedule('s', { cron: dailyIn(12), workflow: 'idle', overlap: 'skip' });
    await until(async () => (await client.schedules())[0].overlap === 'skip');
    for (const hours of [12, 24]) {
      const due = await nextTime();
      await advance(hours * HOUR);
      await until(async () => (await nextTime()) > due);
    }
    expect(await client.list()).toEqual([{ workflowId: 's', name: 'idle', status: 'running' }]);
  });

  test.each([
    [{ cron: '61 * * * *' }, 'cron must be'],
    [{ cron: '0 0 30 2 *' }, 'names no time'],
    [{ cron: '2030-01-01T00:00:00' }, 'cron must be'],
    [{ timeZone: 'Mars/Olympus' }, 'timeZone must be'],
    [{ timezone: 'Europe/Berlin' }, 'is called timeZone'],
    [{ workflow: undefined }, 'workflow must be'],
  ])('the schedule %j is refused', async (options, message) => {
    const { client } = await open({ idle });
    await expect(
      client.schedule('s', { cron: '@daily', workflow: 'idle', ...options }),
    ).rejects.toEqual(sundryError('ERR_INVALID_ARGUMENT', message));
  });
}

import { expect, test } from 'vitest';
import { sundryError } from '../../support/errors.js';
import { until, untilAborted, untilEvent } from '../support.js';

const idle = (_, { signal }) => signal('end');

export function lifecycleSuite(open) {
  test('an open id cannot start again, but can be joined', async () => {
    const { client } = await open({ idle });
    const workflowId = 'order 7';
    const joining = [1, 2].map(() => client.start('idle', 0, { workflowId, resume: true }));
    const [first, second] = await Promise.all(joining);
    await expect(client.start('idle', 0, { workflowId })).rejects.toEqual(
      sundryError('ERR_WORKFLOW_ALREADY_STARTED', '"order 7"'),
    );
    expect(await first.status()).toBe('running');
    await second.signal('end', 'one');
    expect(await first.result()).toBe('one');
    expect(await client.run('idle', 0, { workflowId, resume: true })).toBe('one');

    const again = await client.start('idle', 0, { workflowId });
    await again.signal('end', 'two');
    expect([await again.result(), await second.result()]).toEqual(['two', 'one']);
    expect(await (await client.get(workflowId)).result()).toBe('two');
  });

  test('what is not there, or not open, says so', async () => {
    const { client } = await open({ quick: () => 1 });
    const notFound = sundryError('ERR_WORKFLOW_NOT_FOUND');
    await expect(client.get('nobody')).rejects.toEqual(notFound);
    await expect(client.run('slow')).rejects.toEqual(sundryError('ERR_UNKNOWN_WORKFLOW', 'quick'));
    const execution = await client.start('quick');
    await execution.result();
    expect(await execution.status()).toBe('completed');
    await expect(execution.signal('late')).rejects.toEqual(notFound);
    await expect(execution.cancel()).rejects.toEqual(notFound);
  });

  test.each([
    ...['a:b', 'a/b', 'a|b', 'a\n', 'arn', '', 'x'.repeat(257)].map((workflowId) => ({
      workflowId,
    })),
    { taskList: 'a:b' },
    { resume: true },
    { tagList: [...'abcdef'] },
    { childPolicy: 'KEEP' },
    { taskPriority: 0.5 },
  ])('start refuses bad options (%#)', async (options) => {
    const { client } = await open({ idle });
    await expect(client.start('idle', 0, options)).rejects.toEqual(
      sundryError('ERR_INVALID_ARGUMENT'),
    );
  });

  test('a signal ends the wait for a result, and so does closing', async () => {
    const { client } = await open({ idle });
    const execution = await client.start('idle');
    const controller = new AbortController();
    const waits = [execution.result({ signal: controller.signal }), execution.result()];
    const ends = waits.map((wait) => wait.catch((error) => error));
    expect(await execution.status()).toBe('running');
    controller.abort('enough');
    expect(await ends[0]).toBe('enough');
    await client.close();
    expect(await ends[1]).toEqual(sundryError('ERR_CLOSED'));
    await expect(client.start('idle')).rejects.toEqual(sundryError('ERR_CLOSED'));
  });

  test('cancellation reaches activities and children, and the workflow cleans up', async () => {
    const reasons = [];
    async function main(_, schedule) {
      try {
        await Promise.all([
          schedule.activity('slow', 0, { heartbeatTimeout: 3, retry: {} }),
          schedule.childWorkflow('idle', 0, { workflowId: 'child' }),
        ]);
      } finally {
        await schedule.activity('undo', schedule.isCancelled);
      }
    }
    const undone = [];
    const activities = { slow: untilAborted(reasons), undo: (flag) => void undone.push(flag) };
    const { client } = await open({ main, idle }, activities);
    const execution = await client.start('main');
    await until(() => reasons.started);
    await execution.cancel();
    const cancelled = sundryError('ERR_WORKFLOW_CANCELLED');
    await expect(execution.result()).rejects.toEqual(cancelled);
    await expect((await client.get('child')).result()).rejects.toEqual(cancelled);
    expect([await execution.status(), undone]).toEqual(['cancelled', [true]]);
    await until(() => reasons.length);
  });

  test.each(['fails', 'returns'])(
    'waitForCancellation holds the clean-up until the activity %s',
    async (ending) => {
      const [log, reasons] = [[], []];
      async function slow(...args) {
        await untilAborted(reasons)(...args).catch(() => {});
        await new Promise((resolve) => setTimeout(resolve, 100));
        log.push('stopped');
        if (ending === 'fails') throw new Error('aborted');
      }
      async function child(_, s) {
        try {
          await s.activity('slow', 0, {
            heartbeatTimeout: 3,
            waitForCancellation: true,
            retry: {},
          });
        } finally {
          await s.activity('note', 'child');
        }
      }
      const main = (_, s) =>
        s
          .childWorkflow('child', 0, { waitForCancellation: true })
          .finally(() => s.activity('note', 'parent'));
      const { client } = await open({ main, child }, { slow, note: (who) => void log.push(who) });
      const execution = await client.start('main');
      await until(() => reasons.started);
      await client.cancel(execution.workflowId);
      await expect(execution.result()).rejects.toEqual(sundryError('ERR_WORKFLOW_CANCELLED'));
      expect(log).toEqual(['stopped', 'child', 'parent']);
    },
  );

  test('a branch may fail with its own error long before it is awaited', async () => {
    async function main(_, { activity, signal }) {
      const mail = (async () => {
        await activity('boom').catch((cause) => Promise.reject(new Error('no mail', { cause })));
      })();
      await signal('go');
      return mail.catch((error) => error.message);
    }
    // An unhandled rejection would fail the test run.
    const { client } = await open({ main }, { boom: () => Promise.reject(new Error('boom')) });
    const execution = await client.start('main');
    await untilEvent(execution, 'DecisionTaskCompleted', 2);
    await execution.signal('go');
    expect(await execution.result()).toBe('no mail');
  });

  test('a workflow may answer a cancellation with a result', async () => {
    const { client } = await open({ main: (_, s) => s.signal('end').catch(() => 'partial') });
    const execution = await client.start('main');
    await execution.cancel();
    expect(await execution.result()).toBe('partial');
  });

  test.each([
    ['TERMINATE', 'terminated'],
    ['REQUEST_CANCEL', 'cancelled'],
    ['ABANDON', 'running'],
  ])('termination with the child policy %s', async (childPolicy, status) => {
    const main = (_, { childWorkflow }) => childWorkflow('idle', 0, { workflowId: 'child' });
    const { client } = await open({ main, idle });
    const execution = await client.start('main', 0, { childPolicy });
    await untilEvent(execution, 'ChildWorkflowExecutionStarted');
    await execution.terminate('wrong customer');
    await expect(execution.result()).rejects.toEqual(
      sundryError('ERR_WORKFLOW_TERMINATED', 'wrong customer'),
    );
    const child = await client.get('child');
    await until(async () => (await child.status()) === status);
  });
}

// One execution never takes down the process or the others, and trouble has a way to be heard.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { sundryError } from '../support/errors.js';
import { root, run, runModule, temporaryFolder } from '../support/processes.js';
import { until, untilEvent, useEngine } from './support.js';

const IMPORT = `import { createWorkflowEngine } from '${pathToFileURL(join(root, 'dist/esm/workflow/index.js'))}';`;

test.each(['', "process.on('unhandledRejection', () => process.exit(1));"])(
  'a branch that fails before it is awaited ends no process %s',
  async (listener) => {
    const program = `${IMPORT} ${listener}
      async function main(_, s) {
        const plain = (async () => void (await s.activity('boom')))();
        const wrapped = s.activity('boom').catch((cause) => { throw new Error('no mail', { cause }); });
        await s.activity('slow');
        return (await Promise.allSettled([plain, wrapped])).map(({ reason }) => reason.message);
      }
      const activities = { boom() { throw new Error('boom'); }, slow: () => new Promise((go) => setTimeout(go, 50)) };
      console.log(String(await createWorkflowEngine({ workflows: { main }, activities }).run('main')));
      console.log(process.listenerCount('unhandledRejection'));`;
    const stdout = `boom,no mail\n${listener ? 1 : 0}\n`;
    expect(await runModule(program)).toEqual({ status: 0, stdout, stderr: '' });
  },
);

test('an activity that ends the process halts its execution alone, until that is retried', async () => {
  const journal = temporaryFolder();
  const program = `${IMPORT}
    const pause = (ms) => new Promise((go) => setTimeout(go, ms));
    const activities = { crash: () => pause(0).then(() => process.exit(9)), slow: () => pause(100) };
    const workflows = { call: (name, s) => s.activity(name, 0, { retry: { attempts: 2 } }) };
    const engine = createWorkflowEngine({ workflows, activities, maxRecoveries: 3, journal: ${JSON.stringify(journal)} });
    const ends = ['slow', 'crash'].map((name) => engine.run('call', name, { workflowId: name, resume: true }));
    console.log((await Promise.allSettled(ends)).map((end) => end.reason?.code ?? 'done').join());
    await engine.close();`;
  for (let start = 0; start < 4; start++) expect((await runModule(program)).status).toBe(9);
  expect((await runModule(program)).stdout).toBe('done,ERR_ACTIVITY_CRASHED\n');

  const activities = { crash: (_, { attempt }) => attempt };
  const mended = useEngine({
    workflows: { call: (n, s) => s.activity(n, 0) },
    activities,
    journal,
    maxRecoveries: 3,
  });
  const execution = await mended.get('crash');
  await expect(execution.result()).rejects.toEqual(sundryError('ERR_ACTIVITY_CRASHED', '4 times'));
  await execution.retry();
  expect(await execution.result()).toBe(1);
});

test('an orderly close counts as no crash', async () => {
  let starts = 0;
  const activities = { long: () => (++starts < 5 ? new Promise(() => {}) : 'done') };
  const workflows = { main: (_, s) => s.activity('long') };
  const options = { workflows, activities, journal: temporaryFolder(), maxRecoveries: 1 };
  for (let start = 1; start < 5; start++) {
    const engine = useEngine(options);
    await engine.start('main', 0, { workflowId: 'id', resume: true });
    await until(() => starts === start);
    await engine.close();
  }
  expect(await (await useEngine(options).get('id')).result()).toBe('done');
});

test('a start without the activities, only to list, fails nothing', async () => {
  const options = { workflows: { main: (_, s) => s.activity('slow') }, journal: temporaryFolder() };
  const first = useEngine({ ...options, activities: { slow: () => new Promise(() => {}) } });
  await untilEvent(await first.start('main', 0, { workflowId: 'id' }), 'ActivityTaskScheduled');
  await first.close();
  const reader = useEngine(options);
  expect(await reader.list()).toEqual([{ workflowId: 'id', name: 'main', status: 'halted' }]);
  await reader.close();
  const last = useEngine({ ...options, activities: { slow: () => 'done' } });
  expect(await (await last.get('id')).result()).toBe('done');
});

test.skipIf(process.platform === 'win32').each([
  [
    'onError and done',
    'onError: (error) => console.log(error.code)',
    'ERR_FILE_ACCESS\nstopped\n',
    /^$/,
  ],
  ['a warning', '', 'stopped\n', /engine has stopped: .*EFBIG/],
])('a full disk is told through %s', async (_, option, stdout, stderr) => {
  const program = `${IMPORT}
    const workflows = { async main(_, s) { for (;;) await s.activity('step'); } };
    const journal = ${JSON.stringify(temporaryFolder())};
    const engine = createWorkflowEngine({ workflows, activities: { step() {} }, journal, ${option} });
    engine.start('main');
    engine.done.catch(() => setTimeout(console.log, 0, 'stopped'));`;
  const node = [process.execPath, '--input-type=module', '-e', program];
  expect(await run('sh', ['-c', 'ulimit -f 64; exec "$@"', 'sh', ...node])).toEqual({
    status: 0,
    stdout,
    stderr: expect.stringMatching(stderr),
  });
});

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { output, root, temporaryFolder, testBin } from '../support/processes.js';
import { typeErrors } from '../support/types.js';

test('names, inputs and results are typed from the activities and the workflows', () => {
  const code = `
    import { createWorkflowEngine, replayWorkflow } from 'sundrykit/promise/workflow';
    import type { ActivityContext, Schedule, TypedSchedule, Workflow } from 'sundrykit/promise/workflow';
    import { createDb } from 'sundrykit/db';
    import { createPostgresEngine, transactional } from 'sundrykit/db/workflow';
    import { createSwfClient, startDecider, startWorker } from 'sundrykit/promise/swf';
    const activities = {
      length: async (text: string, { heartbeat }: ActivityContext) => (heartbeat(), text.length),
      today: () => new Date(),
    };
    async function measure(text: string, { activity }: Schedule<typeof activities>) {
      const length = await activity('length', text, { retry: { attempts: 2 } });
      true satisfies Same<typeof length, number>;
      (await activity('today')).getTime();
      // @ts-expect-error
      await activity('lenght', text);
      // @ts-expect-error
      await activity('length', 1);
      // @ts-expect-error
      await activity('length');
      return length;
    }
    const loose: Workflow<number, unknown> = (n, schedule) => schedule.activity('anything', n);
    const nap = (_: void, schedule: Schedule) => schedule.timer('t', 1);
    const workflows = { measure, loose, nap };
    const engine = createWorkflowEngine({ workflows, activities });
    const result = await engine.run('measure', 'text');
    true satisfies Same<typeof result, number>;
    await engine.run('nap');
    await replayWorkflow(measure, await (await engine.start('measure', 'a')).history());
    // @ts-expect-error
    await engine.run('measure', 1);
    // @ts-expect-error
    await engine.start('other');

    const inline = createWorkflowEngine({
      activities: { half: (n: number) => n / 2 },
      workflows: { quarter: async (n: number, s) => s.activity('half', await s.activity('half', n)) },
    });
    const quarter = await inline.run('quarter', 8);
    true satisfies Same<typeof quarter, number>;

    type CartSchedule = TypedSchedule<typeof activities, { add: number; pay: void }, { measure: typeof measure }>;
    async function cart(_: void, schedule: CartSchedule) {
      const next = await schedule.select(['add', 'pay'], { timeout: 1 });
      if (next?.name === 'add') true satisfies Same<typeof next.value, number>;
      const length = await schedule.childWorkflow('measure', 'text');
      true satisfies Same<typeof length, number>;
      // @ts-expect-error
      await schedule.signal('ad');
      // @ts-expect-error
      await schedule.childWorkflow('measure', 1);
      return schedule.signal('add');
    }
    const db = createDb();
    const book = transactional((n: number, { transaction }) => transaction.execute('SELECT $1', [n]));
    const shared = await createPostgresEngine({ db, workflows: { cart }, activities: { ...activities, book } });
    const carts = createWorkflowEngine({ workflows: { cart }, activities });
    const client = await createPostgresEngine<{ cart: typeof cart }>({ db });
    for (const each of [shared, carts, client]) {
      const execution = await each.start('cart');
      await execution.signal('pay');
      await db.transaction((transaction) => execution.signal('add', 1, { transaction }));
      await each.signalWithStart('cart', undefined, { workflowId: 'c', signalName: 'add', signalValue: 1 });
      // @ts-expect-error
      await execution.signal('add', 'one');
      // @ts-expect-error
      await each.signalWithStart('cart', undefined, { workflowId: 'c', signalName: 'add' });
    }
    await (await engine.start('nap')).signal('anything', 1);
    await (await createPostgresEngine({ db })).run('anything', 1);

    const where = { domain: 'd', taskList: 't', aws: { region: 'eu-west-1' } };
    const remote = await createSwfClient<typeof workflows>(where).run('measure', 'text');
    true satisfies Same<typeof remote, number>;
    await createSwfClient(where).run('anything', 1);
    await startDecider({ ...where, workflows });
    await startWorker({ ...where, activities });`;
  expect(typeErrors(code)).toEqual([]);
});

test.each([
  [
    'deno',
    ['run', '--cached-only', '--no-lock', '--no-config', '--import-map=map.json', '--allow-all'],
  ],
  ['bun', ['--no-install']],
])('the embedded engine steps and resumes on %s as on Node', async (runtime, args) => {
  const folder = temporaryFolder();
  const entry = pathToFileURL(join(root, 'dist/esm/workflow/index.js'));
  const program = `
    import { createWorkflowEngine } from '${entry}';
    async function main(_, { activity, signal }) {
      // This branch fails, and nothing awaits it.
      activity('double', 1).then(() => {});
      const doubled = await activity('double', 21n);
      for (let i = 0; i < 1000; i++) await null;
      return doubled + (await signal('more'));
    }
    const outside = () => new Promise((resolve) => setTimeout(resolve));
    const options = { workflows: { main, outside }, activities: { double: (n) => 2n * n } };
    options.journal = ${JSON.stringify(join(folder, 'journal'))};
    const first = createWorkflowEngine(options);
    await first.start('main', 0, { workflowId: 'id' });
    console.log(await first.run('outside').catch((error) => error.code));
    await first.close();
    const second = createWorkflowEngine(options);
    const execution = await second.get('id');
    await execution.signal('more', 1n);
    console.log(String(await execution.result()));
    await second.close();`;
  writeFileSync(join(folder, 'main.mjs'), program);
  const croner = pathToFileURL(join(root, 'node_modules/croner/dist/croner.js'));
  writeFileSync(join(folder, 'map.json'), JSON.stringify({ imports: { croner } }));
  expect(await output(testBin(runtime), [...args, 'main.mjs'], { cwd: folder })).toBe(
    'ERR_WORKFLOW_FOREIGN_PROMISE\n43\n',
  );
});

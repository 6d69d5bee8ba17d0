import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { output, root, temporaryFolder, testBin } from '../support/processes.js';
import { typeErrors } from '../support/types.js';

test('names, inputs and results are typed from the activities and the workflows', () => {
  const code = `
    import { createWorkflowEngine, replayWorkflow } from 'sundrykit/promise/workflow';
    import type { ActivityContext, Schedule, Workflow } from 'sundrykit/promise/workflow';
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

    const where = { domain: 'd', taskList: 't', aws: { region: 'eu-west-1' } };
    const remote = await createSwfClient<typeof workflows>(where).run('measure', 'text');
    true satisfies Same<typeof remote, number>;
    await createSwfClient(where).run('anything', 1);
    await startDecider({ ...where, workflows });
    await startWorker({ ...where, activities });`;
  expect(typeErrors(code)).toEqual([]);
});

test.each([
  ['deno', ['run', '--cached-only', '--no-lock', '--no-config', '--allow-all']],
  ['bun', ['--no-install']],
])('the embedded engine steps and resumes on %s as on Node', async (runtime, args) => {
  const folder = temporaryFolder();
  const entry = pathToFileURL(join(root, 'dist/esm/workflow/index.js'));
  const program = `
    import { createWorkflowEngine } from '${entry}';
    async function main(_, { activity, signal }) {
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
  expect(await output(testBin(runtime), [...args, 'main.mjs'], { cwd: folder })).toBe(
    'ERR_WORKFLOW_FOREIGN_PROMISE\n43\n',
  );
});

import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { useEngine } from './support.js';

test('a rollback halts an execution of a newer version until that version is back', async () => {
  const journal = mkdtempSync(join(tmpdir(), 'workflow-'));
  onTestFinished(() => rmSync(journal, { recursive: true, force: true }));
  const order = (euros, { signal }) => signal('pay').then(() => euros * 100);
  const both = { order, 'order@2': (cents, { signal }) => signal('pay').then(() => cents) };

  const first = useEngine({ workflows: both, journal });
  await first.start('order@2', 1999, { workflowId: 'o' });
  await first.close();

  const rolledBack = useEngine({ workflows: { order }, journal });
  const halted = await rolledBack.get('o');
  await halted.signal('pay');
  await expect(halted.result()).rejects.toMatchObject({ code: 'ERR_UNKNOWN_WORKFLOW' });
  expect(await halted.status()).toBe('halted');
  await rolledBack.close();

  const restored = useEngine({ workflows: both, journal });
  expect(await (await restored.get('o')).result()).toBe(1999);
});

test('resume joins any version of the same workflow, and refuses another workflow', async () => {
  const workflows = { charge: () => 'charged', 'charge@2': () => 'new', refund: () => 'refunded' };
  const engine = useEngine({ workflows });
  const options = { workflowId: 'order-7', resume: true };
  expect(await engine.run('charge', 1, options)).toBe('charged');
  expect(await engine.run('charge@2', 1, options)).toBe('charged');
  await expect(engine.run('refund', 2, options)).rejects.toMatchObject({
    code: 'ERR_WORKFLOW_ALREADY_STARTED',
    message: expect.stringContaining('belongs to workflow "charge"'),
  });
});

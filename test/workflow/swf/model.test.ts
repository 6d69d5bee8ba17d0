// Every SWF test is checked against the model where it is at hand. These show that the check bites.
import { expect, test } from 'vitest';
import { describeShared } from '../../support/shared.js';
import { departures, exchangeDepartures } from '../../support/swf-model.js';
import { swfModel } from '../../support/swf-server.js';
import { useEngine } from '../support.js';
import { useSwf } from './support.js';

describeShared("the check of each SWF request and reply against AWS's service-2.json", () => {
  test('it sees the exchanges', async () => {
    const swf = await useSwf();
    const decider = await swf.decider({ workflows: { main: () => 1 } });
    await swf.client.run('main');
    await decider.close();
    expect(swf.checked).toBe(swf.calls.length);
  });

  test('it finds each kind of departure', () => {
    const exchange = {
      target: 'SimpleWorkflowService.RespondDecisionTaskCompleted',
      request: {
        decisions: [{ decisionType: 'Sleep' }],
        executionContext: 'x'.repeat(32_769),
        extra: 1,
        taskList: 'a',
      },
      fault: 'TypeDeprecatedFault',
    };
    expect(
      exchangeDepartures(swfModel, exchange).map((text) => text.replace(/^\w+\./, '')),
    ).toEqual([
      'taskToken is missing',
      'decisions[0].decisionType is Sleep',
      'executionContext has size 32769',
      'extra is unknown',
      'taskList is no structure',
      'RespondDecisionTaskCompleted cannot give TypeDeprecatedFault',
    ]);
  });

  test("the embedded engine's events have the model's shapes too", async () => {
    async function main(again, schedule) {
      if (!again) return schedule.continueAsNew(true);
      await schedule.activity('fail', 0, { retry: { attempts: 2 } }).catch(() => {});
      await schedule.childWorkflow('child', 0, { workflowId: schedule.workflowId }).catch(() => {});
      await schedule.signalWorkflow(schedule.workflowId, 'hello');
      return schedule.childWorkflow('child');
    }
    const activities = { fail: () => Promise.reject(new Error('no')) };
    const engine = useEngine({ workflows: { main, child: () => 1 }, activities, skipTime: true });
    const execution = await engine.start('main');
    await execution.result();
    expect(departures(swfModel, 'HistoryEventList', (await execution.history()).events)).toEqual(
      [],
    );
  });
});

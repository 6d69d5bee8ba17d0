// Histories written out by hand, in the form that swfp gave them.
import { replayWorkflow } from 'sundrykit/promise/workflow';
import { expect, test } from 'vitest';
import { sundryError } from '../support/errors.js';
import decider from './fixtures/decider.cjs';

function history(input, ...steps) {
  const started = {
    input,
    workflowType: { name: 'w', version: '1.0' },
    taskList: { name: 'list' },
  };
  const events = [['WorkflowExecutionStarted', started], ...steps].map(
    ([eventType, attributes], i) => ({
      eventId: i + 1,
      eventType,
      eventTimestamp: new Date(1000 * i),
      [`${eventType[0].toLowerCase()}${eventType.slice(1)}EventAttributes`]: attributes,
    }),
  );
  return { workflowId: 'id', runId: 'run', events };
}

const task = [['DecisionTaskScheduled'], ['DecisionTaskStarted']];
const decided = [...task, ['DecisionTaskCompleted', {}]];
const by = { decisionTaskCompletedEventId: 4 };
const scheduled = (name, input) => [
  'ActivityTaskScheduled',
  { activityId: name, activityType: { name, version: '1.0' }, input, ...by },
];
const completed = (scheduledEventId, result) => [
  'ActivityTaskCompleted',
  { scheduledEventId, result },
];
const signalled = (signalName, input) => ['WorkflowExecutionSignaled', { signalName, input }];
const completion = (result) => [
  {
    decisionType: 'CompleteWorkflowExecution',
    completeWorkflowExecutionDecisionAttributes: { result },
  },
];

test('an execution that swfp began goes on', async () => {
  const begun = [...decided, scheduled('firstUpper', 'hELLO'), scheduled('restLower', 'hELLO')];
  const half = [...begun, completed(6, 'ello'), ...task];
  expect(await replayWorkflow(decider, history('hELLO', ...half))).toEqual([]);
  const whole = [...half, ['DecisionTaskCompleted', {}], completed(5, 'H'), ...task];
  expect(await replayWorkflow(decider, history('hELLO', ...whole))).toMatchObject([
    {
      scheduleActivityTaskDecisionAttributes: {
        activityType: { name: 'concat' },
        input: '["H","ello"]',
      },
    },
  ]);
});

test.each([
  ['plain text', '"plain text"'],
  ['{"a":[1]}', '{"a":[1]}'],
  ['{"$":"Date"}', '{"$":"Date"}'],
  ['123', '123'],
  ['', '""'],
  [undefined, undefined],
])("swfp's value %j is read as %s", async (text, json) => {
  expect(await replayWorkflow((input) => input, history(text, ...task))).toEqual(completion(json));
});

test("swfp's lossy inputs, its timers and its failures are read", async () => {
  async function main(_, { activity, timer }) {
    const calls = [activity('zero', 0), activity('digits', '12'), timer('nap', 5)];
    return (await Promise.allSettled(calls)).map(({ reason, status }) => String(reason ?? status));
  }
  const events = history(
    '',
    ...decided,
    scheduled('zero', ''),
    scheduled('digits', '12'),
    ['TimerStarted', { timerId: 'nap', ...by }],
    ['ActivityTaskFailed', { scheduledEventId: 5, reason: 'TypeError', details: 'no such user' }],
    ['ActivityTaskFailed', { scheduledEventId: 6, reason: 'same', details: 'same' }],
    ['TimerFired', { timerId: 'nap', startedEventId: 7 }],
    ...task,
  );
  expect(await replayWorkflow(main, events)).toEqual(
    completion('["TypeError: no such user","Error: same","fulfilled"]'),
  );
});

test('an event that came during a task belongs to the next', async () => {
  const main = async (_, { signal, now }) => [await signal('s'), now()];
  const events = history('', ...task, signalled('s', '1'), ['DecisionTaskCompleted', {}], ...task);
  expect(await replayWorkflow(main, events)).toEqual(completion('[1,6000]'));
});

test('a cancellation names the recorded id, and spares what has ended meanwhile', async () => {
  const main = (_, { activity }) => Promise.all([activity('a'), activity('b')]);
  const events = history(
    '',
    ...decided,
    scheduled('a'),
    scheduled('b'),
    ['WorkflowExecutionCancelRequested', {}],
    completed(5),
    ...task,
  );
  expect(await replayWorkflow(main, events)).toMatchObject([
    { requestCancelActivityTaskDecisionAttributes: { activityId: 'b' } },
    { decisionType: 'CancelWorkflowExecution' },
  ]);
});

test('a mismatch names the event, and what is no history is refused', async () => {
  const events = history('x', ...decided, scheduled('renamed', 'x'), ...task);
  await expect(replayWorkflow(decider, events)).rejects.toEqual(
    sundryError('ERR_WORKFLOW_MISMATCH', 'at event 5 the history has activity "renamed"'),
  );
  await expect(replayWorkflow(decider, { events: events.events.toReversed() })).rejects.toEqual(
    sundryError('ERR_INVALID_ARGUMENT', 'must begin with WorkflowExecutionStarted'),
  );
});

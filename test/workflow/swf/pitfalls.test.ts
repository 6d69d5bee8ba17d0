// What goes wrong with SWF in practice, and the service's documented limits.
import { createSwfClient } from 'sundrykit/promise/swf';
import { describe, expect, test, vi } from 'vitest';
import { sundryError } from '../../support/errors.js';
import { fault } from '../../support/swf-service.js';
import { eventsOf, until, untilAborted, untilEvent } from '../support.js';
import { useSwf } from './support.js';

const echo = (value) => value;
const once = (input, { activity }) => activity('echo', input);
const range = (length) => Array.from({ length }, (_, i) => i);

async function running(workflows = { once }, activities = { echo }, serverOptions = {}) {
  const swf = await useSwf(serverOptions);
  await Promise.all([swf.decider({ workflows }), swf.worker({ activities })]);
  return swf;
}

/** Does something before the first `times` calls of an operation. */
function beforeFirst(swf, name, action, times = 1) {
  swf.before = async (operation, request) => operation === name && times-- > 0 && action(request);
}

function refuseFirst(swf, decision, cause, times = 1) {
  swf.service.refuse = (type) => (type === decision && times-- > 0 ? cause : undefined);
}

describe('polling', () => {
  test.each([{ taskToken: '', startedEventId: 0 }, {}])(
    'the empty poll %j is followed by another, quietly',
    async (reply) => {
      const swf = await running(undefined, undefined, { pollMs: 5 });
      swf.emptyPoll = reply;
      await until(() =>
        ['Decision', 'Activity'].every((kind) => swf.callsOf(`PollFor${kind}Task`).length > 8),
      );
      expect(await swf.client.run('once', 1)).toBe(1);
      expect(swf.errors).toEqual([]);
    },
  );

  test('a poll is left open for 70 s, and replaced if it is never answered', async () => {
    const swf = await useSwf();
    swf.before = (operation) => (operation.startsWith('Poll') ? new Promise(() => {}) : undefined);
    const { setTimeout: realTimeout } = globalThis;
    const polled = async (count) => {
      while (swf.callsOf('PollForActivityTask').length < count)
        await new Promise((go) => realTimeout(go, 5));
    };
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    try {
      await swf.worker({ activities: { echo }, pollers: 1 });
      await polled(1);
      await vi.advanceTimersByTimeAsync(70_000);
      expect(swf.errors).toEqual([]);
      await vi.advanceTimersByTimeAsync(10_000);
      await polled(2);
      expect(swf.errors).toEqual([sundryError('ERR_SWF_REQUEST', 'AbortError')]);
    } finally {
      vi.useRealTimers();
    }
  });

  test('all pages are fetched, with unchanged arguments, before the workflow runs', async () => {
    const pagesAtReplay = [];
    async function main(_, { activity }) {
      pagesAtReplay.push(
        swf.callsOf('PollForDecisionTask').filter(({ request }) => request.nextPageToken).length,
      );
      return (await activity('echo', 1)) + (await activity('echo', 2));
    }
    const swf = await running({ main }, { echo }, { pageSize: 2 });
    expect(await swf.client.run('main')).toBe(3);
    // The three tasks have 3, 9 and 15 events.
    expect(pagesAtReplay).toEqual([1, 1 + 4, 1 + 4 + 7]);
  });

  test('the number of polls stays fixed as executions start, and concurrency is bounded', async () => {
    const swf = await useSwf({ pollMs: 60_000 });
    const most = { Decision: 0, Activity: 0, running: 0 };
    let active = 0;
    swf.before = async () => {
      for (const kind of ['Decision', 'Activity']) {
        most[kind] = Math.max(
          most[kind],
          [...swf.polls].filter((poll) => poll.kind === kind).length,
        );
      }
    };
    async function slow(value) {
      most.running = Math.max(most.running, ++active);
      await until(() => most.running >= 3);
      active--;
      return value;
    }
    await swf.decider({ workflows: { once } });
    await swf.worker({ activities: { echo: slow }, concurrency: 3, pollers: 1 });
    await until(() => swf.polls.size === 3);
    expect(await Promise.all(range(30).map((i) => swf.client.run('once', i)))).toEqual(range(30));
    expect(most).toEqual({ Decision: 2, Activity: 1, running: 3 });
  });

  test('more than 1,000 pollers are refused, and an earlier limit error is waited out', async () => {
    const swf = await useSwf();
    await expect(swf.worker({ activities: {}, pollers: 1001 })).rejects.toEqual(
      sundryError('ERR_INVALID_ARGUMENT', '1000'),
    );
    beforeFirst(swf, 'PollForDecisionTask', () => Promise.reject(fault('LimitExceededFault')), 3);
    await swf.decider({ workflows: { echo } });
    expect(await swf.client.run('echo', 1)).toBe(1);
    expect(swf.errors[0]).toEqual(sundryError('ERR_SWF_REQUEST', 'LimitExceededFault'));
  });
});

describe('draining', () => {
  test('a task that goes to the open poll of a stopped decider is decided', async () => {
    const swf = await useSwf({ pollMs: 60_000 });
    const decider = await swf.decider({ workflows: { echo }, pollers: 1 });
    await until(() => swf.polls.size === 1);
    const closing = decider.close();
    expect(await swf.client.run('echo', 'kept')).toBe('kept');
    await closing;
    await decider.done;
    expect(swf.callsOf('PollForDecisionTask')).toHaveLength(1);
  });

  test('a worker finishes and reports its activity before it closes', async () => {
    const swf = await useSwf();
    let finish;
    await swf.decider({ workflows: { once } });
    const worker = await swf.worker({
      activities: { echo: () => new Promise((go) => (finish = go)) },
    });
    const execution = await swf.client.start('once');
    await until(() => finish);
    const closing = worker.close();
    await until(() => ![...swf.polls].some(({ kind }) => kind === 'Activity'));
    finish('done');
    await closing;
    expect(swf.callsOf('RespondActivityTaskCompleted')).toHaveLength(1);
    expect(await execution.result()).toBe('done');
  });

  test('an aborted drain drops the polls, and aborts the activities', async () => {
    const swf = await useSwf({ pollMs: 60_000 });
    const reasons = [];
    await swf.decider({ workflows: { once } });
    const worker = await swf.worker({ activities: { echo: untilAborted(reasons) } });
    await swf.client.start('once');
    await until(() => reasons.started);
    await expect(worker.close({ signal: AbortSignal.abort('now') })).rejects.toBe('now');
    await worker.done;
    expect([[...reasons], swf.errors]).toEqual([['ERR_CLOSED'], []]);
    expect(swf.callsOf('RespondActivityTaskFailed')).toEqual([]);
  });
});

describe('tasks that time out', () => {
  test('a late activity result is dropped, and the worker lives on', async () => {
    const main = (input, { activity }) => activity('echo', input, { retry: {} });
    const swf = await running({ main });
    beforeFirst(swf, 'RespondActivityTaskCompleted', ({ taskToken }) =>
      swf.service.endActivity(swf.service.task(taskToken), 'TimedOut', {
        timeoutType: 'START_TO_CLOSE',
      }),
    );
    expect(await swf.client.run('main', 1)).toBe(1);
    expect(swf.callsOf('RespondActivityTaskCompleted').map((call) => call.fault)).toEqual([
      'UnknownResourceFault',
      undefined,
    ]);
    expect(swf.errors).toEqual([]);
  });

  test('a late decision is dropped, and counts for nothing in later replays', async () => {
    const main = (_, { activity, now }) => activity('echo', now());
    const swf = await running({ main });
    beforeFirst(swf, 'RespondDecisionTaskCompleted', ({ taskToken }) =>
      swf.service.timeOutDecision(swf.service.task(taskToken)),
    );
    const execution = await swf.client.start('main');
    const time = await execution.result();
    const tasks = (await execution.history()).events.filter(
      ({ eventType }) => eventType === 'DecisionTaskStarted',
    );
    expect(time).toBe(Math.round(tasks[1].eventTimestamp * 1000));
    expect(swf.errors).toEqual([]);
  });

  test('with no worker, scheduleToStartTimeout rejects', async () => {
    const main = (_, s) =>
      s.activity('echo', 1, { taskList: 'unserved', scheduleToStartTimeout: 1 });
    const swf = await running({ main });
    await expect(swf.client.run('main')).rejects.toEqual(
      sundryError('ERR_ACTIVITY_TIMEOUT', 'scheduleToStartTimeout'),
    );
  });
});

describe('throttling', () => {
  test('ACTIVITY_CREATION_RATE_EXCEEDED backs off on one growing timer', async () => {
    const main = (_, { activity }) => Promise.all(range(5).map((i) => activity('echo', i)));
    const swf = await running({ main });
    refuseFirst(swf, 'ScheduleActivityTask', 'ACTIVITY_CREATION_RATE_EXCEEDED', 15);
    const execution = await swf.client.start('main');
    expect(await execution.result()).toEqual(range(5));
    const history = await execution.history();
    const waits = eventsOf(history, 'TimerStarted').map((timer) =>
      Number(timer.startToFireTimeout),
    );
    expect(waits).toHaveLength(3);
    waits.forEach((wait, i) => expect(wait >= 2 ** i && wait <= 2 ** (i + 1)).toBe(true));
    const steps = history.events
      .map(({ eventType }) => eventType)
      .filter((type) => /TimerFired|Schedule.*Failed|ActivityTaskScheduled/.test(type));
    const refusals = [...Array(5).fill('ScheduleActivityTaskFailed'), 'TimerFired'];
    expect(steps).toEqual([
      ...refusals,
      ...refusals,
      ...refusals,
      ...Array(5).fill('ActivityTaskScheduled'),
    ]);
  });

  test.each([
    ['StartTimer', 'TIMER_CREATION_RATE_EXCEEDED'],
    ['StartChildWorkflowExecution', 'CHILD_CREATION_RATE_EXCEEDED'],
    ['SignalExternalWorkflowExecution', 'SIGNAL_EXTERNAL_WORKFLOW_EXECUTION_RATE_EXCEEDED'],
    ['ContinueAsNewWorkflowExecution', 'CONTINUE_AS_NEW_WORKFLOW_EXECUTION_RATE_EXCEEDED'],
  ])('a throttled %s goes out again', async (decision, cause) => {
    async function main(result, schedule) {
      if (result) return result;
      await schedule.timer('t', 1);
      await schedule.signalWorkflow(schedule.workflowId, 'hello');
      return schedule.continueAsNew(await schedule.childWorkflow('echo', 'through'));
    }
    const swf = await running({ main, echo });
    refuseFirst(swf, decision, cause);
    expect(await swf.client.run('main')).toBe('through');
    expect(eventsOf(swf.service.runs[0], `${decision}Failed`)).toHaveLength(1);
  });

  test("a child's throttled cancellation is asked for again", async () => {
    async function main(_, { childWorkflow, signal }) {
      const controller = new AbortController();
      const options = { signal: controller.signal, waitForCancellation: true };
      const child = childWorkflow('idle', 0, options);
      await signal('stop');
      controller.abort('enough');
      return child.catch(echo);
    }
    const swf = await running({ main, idle: (_, { signal }) => signal('never') });
    const cause = 'REQUEST_CANCEL_EXTERNAL_WORKFLOW_EXECUTION_RATE_EXCEEDED';
    refuseFirst(swf, 'RequestCancelExternalWorkflowExecution', cause);
    const execution = await swf.client.start('main');
    await untilEvent(execution, 'ChildWorkflowExecutionStarted');
    await execution.signal('stop');
    expect(await execution.result()).toBe('enough');
    expect(swf.service.runs[1].closed).toBe('CANCELED');
  });

  test('a refusal for good rejects with its cause', async () => {
    const swf = await running();
    refuseFirst(swf, 'ScheduleActivityTask', 'ACTIVITY_TYPE_DEPRECATED');
    await expect(swf.client.run('once')).rejects.toEqual(
      sundryError('ERR_WORKFLOW_REFUSED', 'ACTIVITY_TYPE_DEPRECATED'),
    );
  });

  test('every operation outlasts a throttling 400', async () => {
    const swf = await useSwf();
    const throttled = new Set();
    swf.before = async (operation) => {
      if (throttled.size < throttled.add(operation).size) throw fault('ThrottlingException');
    };
    await Promise.all([swf.decider({ workflows: { once } }), swf.worker({ activities: { echo } })]);
    expect(await swf.client.run('once', 1)).toBe(1);
    expect(throttled.size).toBe(8);
  });

  test.each(['InternalFailure', 'reset'])(
    'after %s a result is sent again, but a signal is not',
    async (type) => {
      const swf = await running({ once, idle: (_, { signal }) => signal('end') });
      beforeFirst(swf, 'RespondActivityTaskCompleted', () => Promise.reject(fault(type)));
      expect(await swf.client.run('once', 1)).toBe(1);
      const execution = await swf.client.start('idle');
      beforeFirst(swf, 'SignalWorkflowExecution', () => Promise.reject(fault(type)));
      await expect(execution.signal('end')).rejects.toMatchObject({
        code: 'ERR_SWF_REQUEST',
        status: 'UNAVAILABLE',
      });
    },
  );
});

describe('closing while events arrive', () => {
  test.each([
    ['CompleteWorkflowExecution', () => 'done', 'done'],
    [
      'ContinueAsNewWorkflowExecution',
      (again, s) => (again ? s.signal('late') : s.continueAsNew(true)),
      'news',
    ],
  ])('UNHANDLED_DECISION on %s is decided again', async (decision, main, result) => {
    const swf = await running({ main });
    beforeFirst(swf, 'RespondDecisionTaskCompleted', () =>
      swf.service.tell(swf.service.runs[0], 'WorkflowExecutionSignaled', {
        signalName: 'late',
        input: 'news',
      }),
    );
    expect(await swf.client.run('main')).toBe(result);
    expect(eventsOf(swf.service.runs[0], `${decision}Failed`)).toMatchObject([
      { cause: 'UNHANDLED_DECISION' },
    ]);
  });
});

describe('limits', () => {
  const text = (length) => 'x'.repeat(length - 2);
  const tooLong = (what) =>
    sundryError('ERR_LIMIT_EXCEEDED', new RegExp(`${what}.*over SWF's limit`));

  test('inputs and results have 32,768 characters', async () => {
    const swf = await running(
      {
        once,
        big: () => text(32_769),
        ask: (_, s) => s.activity('echo', text(32_769)),
        get: (_, s) => s.activity('big'),
      },
      { echo, big: () => text(32_769) },
    );
    expect(await swf.client.run('once', text(32_768))).toBe(text(32_768));
    await expect(swf.client.run('once', text(32_769))).rejects.toEqual(
      tooLong('input of workflow'),
    );
    await expect(swf.client.run('big')).rejects.toEqual(tooLong('result of workflow'));
    await expect(swf.client.run('ask')).rejects.toEqual(tooLong('input of activity'));
    await expect(swf.client.run('get')).rejects.toEqual(tooLong('result of activity'));
  });

  test('a long failure is cut to fit, and a long heartbeat is refused', async () => {
    const error = Object.assign(new Error('\0'.repeat(50_000)), {
      name: 'N'.repeat(300),
      code: 'E',
    });
    const act = (fails, { heartbeat }) => (fails ? Promise.reject(error) : heartbeat(text(2049)));
    const swf = await running({ once }, { echo: act });
    await expect(swf.client.run('once', true)).rejects.toMatchObject({
      name: 'N'.repeat(256),
      code: 'E',
    });
    expect(swf.callsOf('RespondActivityTaskFailed')[0].request.reason).toHaveLength(256);
    await expect(swf.client.run('once', false)).rejects.toEqual(tooLong('heartbeat'));
  });

  test('decisions of over 1 MB are spread over several tasks', async () => {
    const main = (_, s) => Promise.all(range(14).map(() => s.activity('size', '€'.repeat(32_000))));
    const swf = await running({ main }, { size: (input) => input.length });
    expect(await swf.client.run('main')).toEqual(Array(14).fill(32_000));
  });

  test('no more than 1,000 activities are open', async () => {
    const swf = await useSwf();
    await swf.decider({
      workflows: { main: (_, s) => Promise.all(range(1005).map((i) => s.activity('echo', i))) },
    });
    const execution = await swf.client.start('main');
    await untilEvent(execution, 'ActivityTaskScheduled', 1000);
    const { service } = swf;
    for (let task; (task = service.take('Activity', { taskList: { name: 'tasks' } }));) {
      service.endActivity(service.task(task.taskToken), 'Completed', { result: task.input });
    }
    await swf.worker({ activities: { echo } });
    expect(await execution.result()).toEqual(range(1005));
    expect(eventsOf(service.runs[0], 'ScheduleActivityTaskFailed')).toEqual([]);
  });

  test('historyLength lets a workflow continue as new before the event limit', async () => {
    async function main(count, schedule) {
      for (; count < 9; count++) {
        if (schedule.historyLength > 20) return schedule.continueAsNew(count);
        await schedule.activity('echo');
      }
      return count;
    }
    const swf = await running({ main });
    expect(await swf.client.run('main', 0)).toBe(9);
    expect(swf.service.runs.map(({ events }) => events.length)).toEqual([23, 23, 23]);
  });

  test("every timeout is sent, in whole seconds, with swfp's defaults and a year at most", async () => {
    const main = async (_, s) => [
      await s.activity('echo'),
      await s.activity('echo', 0, {
        startToCloseTimeout: 900.5,
        heartbeatTimeout: 'NONE',
        taskPriority: 3,
      }),
    ];
    const swf = await running({ main });
    await swf.client.run('main', 0, { executionStartToCloseTimeout: 99_999_999, tagList: ['a'] });
    const [run] = swf.service.runs;
    expect(run.settings).toMatchObject({
      executionStartToCloseTimeout: '31536000',
      tagList: ['a'],
    });
    expect(eventsOf(run, 'ActivityTaskScheduled')).toMatchObject([
      {
        activityType: { name: 'echo', version: '1.0' },
        taskList: { name: 'tasks' },
        scheduleToStartTimeout: '60',
        scheduleToCloseTimeout: '360',
        startToCloseTimeout: '300',
        heartbeatTimeout: '60',
      },
      {
        startToCloseTimeout: '901',
        scheduleToCloseTimeout: '961',
        heartbeatTimeout: 'NONE',
        taskPriority: '3',
      },
    ]);
  });

  test('frequent heartbeats are sent as one', async () => {
    async function busy(_, { heartbeat }) {
      range(100).forEach(heartbeat);
      await until(() => swf.callsOf('RecordActivityTaskHeartbeat').length);
    }
    const swf = await running({ once }, { echo: busy });
    await swf.client.run('once');
    expect(swf.callsOf('RecordActivityTaskHeartbeat')).toHaveLength(1);
  });
});

describe('listings that lag', () => {
  const idle = (_, { signal }) => signal('end');
  const options = { workflowId: 'id', resume: true };

  test('a start joins an open execution that is not listed yet, and signals need no listing', async () => {
    const swf = await running({ idle });
    swf.listed = () => [];
    await using other = createSwfClient(swf.options);
    await other.start('idle', 0, options);
    const joining = swf.client.start('idle', 0, options);
    await until(() => swf.callsOf('ListOpenWorkflowExecutions').length > 3);
    await swf.client.signal('id', 'end', 1);
    swf.listed = echo;
    expect(await (await joining).result()).toBe(1);
    expect(swf.service.runs).toHaveLength(1);
  });

  test('a client does not run again what it has run itself', async () => {
    const swf = await running();
    swf.listed = () => [];
    expect(await swf.client.run('once', 1, options)).toBe(1);
    expect(await swf.client.run('once', 2, options)).toBe(1);
  });

  test('an execution with another id is not taken for the one asked for', async () => {
    const swf = await running({ idle });
    await swf.client.start('idle', 0, { workflowId: 'g1' });
    const [{ ids: execution, settings }] = swf.service.runs;
    const { workflowType } = settings;
    swf.listed = () => [{ execution, workflowType, startTimestamp: 1, executionStatus: 'OPEN' }];
    await expect(swf.client.get('g2')).rejects.toEqual(sundryError('ERR_WORKFLOW_NOT_FOUND'));
  });
});

describe('setting up', () => {
  test('a clock that is 20 minutes slow is corrected', async () => {
    const swf = await useSwf();
    swf.clockAhead = 20 * 60_000;
    await swf.worker({ activities: { echo } });
    await swf.decider({ workflows: { once }, register: false });
    expect(await swf.client.run('once', 1)).toBe(1);
    expect(swf.errors).toEqual([]);
  });

  test('what SWF cannot do is refused, or halts', async () => {
    const swf = await running({ main: (_, s) => s.activity('echo', 1, { limit: { key: 'a' } }) });
    const unsupported = sundryError('ERR_UNSUPPORTED');
    const execution = await swf.client.start('main');
    for (const call of ['result', 'retry', 'published']) {
      await expect(execution[call]()).rejects.toEqual(unsupported);
    }
    for (const options of [{ delay: 1 }, { transaction: { isOpen: true } }]) {
      await expect(swf.client.start('main', 0, options)).rejects.toEqual(unsupported);
    }
  });

  test('types are registered once, and those that exist are no error', async () => {
    const swf = await running({ once, 'once@2': once });
    await swf.client.run('once');
    await swf.client.run('once');
    expect([...swf.service.types].sort()).toEqual([
      'Activity echo 1.0',
      'Workflow once 1.0',
      'Workflow once 2',
    ]);
    expect(swf.callsOf('RegisterActivityType').map((call) => call.fault)).toEqual([
      undefined,
      'TypeAlreadyExistsFault',
    ]);
  });

  test('a role that may not register still works with registered types', async () => {
    const swf = await useSwf();
    swf.service.register('Workflow', { name: 'once', version: '1.0' });
    swf.before = async (operation) => {
      if (operation.startsWith('Register')) throw fault('OperationNotPermittedFault');
    };
    await swf.decider({ workflows: { once } });
    await expect(swf.client.run('once')).rejects.toEqual(sundryError('ERR_UNKNOWN_ACTIVITY'));
  });

  test('a wrong domain is reported at once', async () => {
    const swf = await useSwf();
    const unknown = sundryError('ERR_SWF_REQUEST', 'Unknown domain: typo');
    await expect(swf.worker({ activities: { echo }, domain: 'typo' })).rejects.toEqual(unknown);
    const worker = await swf.worker({ activities: { echo }, domain: 'typo', register: false });
    await expect(worker.done).rejects.toEqual(unknown);
    expect(() => createSwfClient({ domain: 'd' })).toThrow(
      sundryError('ERR_INVALID_ARGUMENT', 'taskList'),
    );
  });

  test('a halted execution comes back by itself for a mended decider', async () => {
    const swf = await useSwf();
    const wrong = await swf.decider({ workflows: { other: echo } });
    const execution = await swf.client.start('echo', 1);
    await expect(execution.result()).rejects.toEqual(sundryError('ERR_UNKNOWN_WORKFLOW'));
    await wrong.close();
    await swf.decider({ workflows: { echo } });
    await until(async () => (await execution.status()) === 'completed');
    expect(swf.errors[0]).toEqual(sundryError('ERR_UNKNOWN_WORKFLOW'));
  });
});

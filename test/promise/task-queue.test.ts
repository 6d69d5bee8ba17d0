import fc from 'fast-check';
import { logContext, withLogContext } from 'sundrykit';
import { batch, KeyedMutex, TaskQueue } from 'sundrykit/promise';
import { expect, test, vi } from 'vitest';
import { sundryError } from '../support/errors.js';
import { abortAfter, advance, after, failAfter, outcome, useFakeClock } from './clock.js';

useFakeClock();

test('tasks start in the order of a stable sort by priority, whichever are aborted', async () => {
  const job = fc.record({ priority: fc.integer({ min: -3, max: 3 }), aborts: fc.boolean() });
  await fc.assert(
    fc.asyncProperty(fc.array(job, { maxLength: 60, size: 'max' }), async (jobs) => {
      const [queue, controller] = [
        new TaskQueue({ concurrency: 1, paused: true }),
        new AbortController(),
      ];
      const started = [];
      const runs = jobs.map((job, index) => {
        const signal = job.aborts ? controller.signal : undefined;
        return queue.add(() => started.push(index), { ...job, signal });
      });
      controller.abort();
      queue.resume();
      await Promise.allSettled(runs);
      const kept = [...jobs.keys()].filter((index) => !jobs[index].aborts);
      expect(started).toEqual(kept.sort((a, b) => jobs[b].priority - jobs[a].priority));
    }),
  );
});

test('the concurrency can change, and a pause lets running tasks finish', async () => {
  const queue = new TaskQueue({ concurrency: 1 });
  const runs = [1, 2, 3, 4, 5].map(() => queue.add(() => after(10, Date.now())));
  await advance(5);
  queue.concurrency = 3;
  queue.pause();
  await advance(45);
  expect([queue.active, queue.pending, queue.isPaused]).toEqual([0, 2, true]);
  queue.resume();
  expect(await outcome(queue.idle())).toEqual({ value: undefined, at: 10 });
  expect(await Promise.all(runs)).toEqual([0, 5, 5, 50, 50]);
});

test('clear rejects what waits, quietly for a caller that ignores it', async () => {
  const [queue, task] = [new TaskQueue({ concurrency: 1 }), vi.fn()];
  const running = queue.add(() => after(10, 'done'));
  queue.add(task);
  const awaited = queue.add(task);
  queue.clear();
  await expect(awaited).rejects.toEqual(sundryError('ERR_CANCELLED'));
  expect([(await outcome(running)).value, task.mock.calls]).toEqual(['done', []]);
});

test('producers that await room never pass the bound', async () => {
  const queue = new TaskQueue({ concurrency: 2, maxQueued: 3 });
  let [most, done] = [0, 0];
  for (let i = 0; i < 20; i++) {
    await outcome(queue.room());
    queue.add(() => after(10).then(() => done++));
    most = Math.max(most, queue.pending + queue.blocked);
  }
  await outcome(queue.idle());
  expect([most, done]).toEqual([3, 20]);
});

test('a full queue holds a task back, or refuses it if told to', async () => {
  const fill = (whenFull) => {
    const queue = new TaskQueue({ concurrency: 1, maxQueued: 1, whenFull });
    const runs = [1, 2, 3].map((n) => queue.add(() => after(1, n)).catch(({ code }) => code));
    return Promise.all([queue.pending, queue.blocked, ...runs]);
  };
  expect((await outcome(fill('wait'))).value).toEqual([1, 1, 1, 2, 3]);
  expect((await outcome(fill('reject'))).value).toEqual([1, 0, 1, 2, 'ERR_QUEUE_FULL']);
});

test('under a rate, a later task of a higher priority still goes first', async () => {
  const queue = new TaskQueue({ rate: { limit: 1, interval: 100 } });
  const runs = [0, 0, 1].map((priority) => queue.add(Date.now, { priority }));
  expect((await outcome(Promise.all(runs))).value).toEqual([0, 200, 100]);
});

test('a KeyedMutex orders each key, and keeps nothing for an idle one', async () => {
  const mutex = new KeyedMutex();
  const runs = [
    mutex.run('a', () => failAfter(10, 'failed')),
    mutex.run('a', Date.now, { signal: abortAfter(5) }),
    mutex.run('a', Date.now),
    mutex.run('b', Date.now),
  ];
  expect([mutex.size, mutex.isLocked('a')]).toEqual([2, true]);
  const { value } = await outcome(Promise.all(runs.map((run) => run.catch(String))));
  expect([value, mutex.size]).toEqual([['failed', 'stop', 10, 0], 0]);
});

test("work runs in its caller's log context", async () => {
  const [queue, mutex] = [new TaskQueue({ concurrency: 1 }), new KeyedMutex()];
  const load = batch((keys) => keys.map(logContext), { maxSize: 1 });
  for (const run of [() => queue.add(logContext), () => mutex.run(0, logContext), () => load(0)]) {
    const contexts = [{ id: 1 }, { id: 2 }];
    expect(await Promise.all(contexts.map((fields) => withLogContext(fields, run)))).toEqual(
      contexts,
    );
  }
});

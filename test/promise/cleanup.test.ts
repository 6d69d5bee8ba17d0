import fc from 'fast-check';
import * as sdk from 'sundrykit/promise';
import { expect, test, vi } from 'vitest';
import { collect, listenerCount, outcome, useFakeClock } from './clock.js';

const expectNothingLeft = useFakeClock();

const step = fc.record({
  ms: fc.option(fc.nat(20), { nil: undefined }),
  fails: fc.nat(3).map((n) => n === 0),
  heedsSignal: fc.boolean(),
});
const schedules = fc.record({
  steps: fc.array(step, { minLength: 1, maxLength: 6 }),
  abortAt: fc.option(fc.integer({ min: -1, max: 40 }), { freq: 3 }),
  size: fc.integer({ min: 1, max: 3 }),
  ms: fc.nat(25),
});

/** Work and an abort that follow a schedule, with timers that can be told from the SDK's. */
function createWorld({ steps, abortAt, size, ms }) {
  const controller = new AbortController();
  const timers = new Set();
  const world = { steps, size, ms, signal: controller.signal, timers, running: 0, lateStarts: 0 };
  function later(wait, callback) {
    const timer = setTimeout(() => (timers.delete(timer), callback()), wait);
    timers.add(timer);
    return () => (timers.delete(timer), clearTimeout(timer));
  }
  if (abortAt < 0) controller.abort('abort');
  else if (abortAt !== null) later(abortAt, () => controller.abort('abort'));

  let calls = 0;
  world.work = ({ signal } = {}) => {
    const { ms, fails, heedsSignal } = steps[calls++ % steps.length];
    if (controller.signal.aborted) world.lateStarts++;
    if (ms === undefined && fails) throw 'failure';
    if (ms === undefined) return calls;
    world.running++;
    let stop;
    return new Promise((resolve, reject) => {
      const cancel = later(ms, () => (fails ? reject('failure') : resolve(calls)));
      stop = () => (cancel(), reject('signalled'));
      if (heedsSignal) signal?.addEventListener('abort', stop);
    }).finally(() => {
      world.running--;
      signal?.removeEventListener('abort', stop);
    });
  };
  world.promise = () =>
    new Promise((resolve, reject) => later(steps[0].ms ?? 0, steps[0].fails ? reject : resolve));
  world.mapper = (...args) => world.work(args.at(-1));
  world.each = (start) => Promise.allSettled(steps.map(start));
  world.source = async function* () {
    for (const item of steps) yield await new Promise((resolve) => later(item.ms ?? 0, resolve));
  };
  return world;
}

/** These settle only when all that they started has ended. */
const waitForTheirWork = {
  map: ({ steps, mapper, size, signal }) => sdk.map(steps, mapper, { concurrency: size, signal }),
  'map, async and settled': ({ source, mapper, size, signal }) =>
    sdk.map(source(), mapper, { concurrency: size, signal, settled: true }),
  mapStream: ({ source, mapper, size, signal, ms }) =>
    collect(sdk.mapStream(source(), mapper, { concurrency: size, signal, ordered: ms % 2 === 0 })),
  async 'mapStream, left early'({ steps, mapper, size, signal }) {
    for await (const first of sdk.mapStream(steps, mapper, { concurrency: size, signal }))
      return first;
  },
  asyncArray: ({ steps, mapper, size, signal }) =>
    sdk.asyncArray(steps).filterConcurrently(mapper, { concurrency: size, signal }).length,
  limit({ each, work, size, signal }) {
    const inTurn = sdk.limit(size);
    return each(() => inTurn(work, { signal }));
  },
  Semaphore({ each, work, size, signal }) {
    const semaphore = new sdk.Semaphore(size);
    return each((_, index) => semaphore.run(work, { signal, weight: (index % size) + 1 }));
  },
  RateLimiter({ each, work, size, ms, signal }) {
    const limiter = new sdk.RateLimiter({ limit: size, interval: ms + 1 });
    return each(() => limiter.run(work, { signal }));
  },
  async TaskQueue({ each, work, size, ms, signal }) {
    const rate = { limit: 2, interval: ms + 1 };
    const queue = new sdk.TaskQueue({ concurrency: size, maxQueued: 2, rate });
    const added = each((_, index) => queue.add(work, { signal, priority: index % 3 }));
    const watched = Promise.allSettled([queue.room({ signal }), queue.idle({ signal })]);
    if (ms % 5 === 0) queue.clear();
    await Promise.all([added, watched]);
  },
  KeyedMutex({ each, work, size, signal }) {
    const mutex = new sdk.KeyedMutex();
    return each((_, index) => mutex.run(index % size, work, { signal }));
  },
  TaskForest({ steps, work, size, signal }) {
    const forest = new sdk.TaskForest();
    steps.forEach((_, n) => forest.add(`${n}`, work, { dependsOn: n > 1 ? [`${n >> 1}`] : [] }));
    return forest.run({ concurrency: size, signal, status: { isTTY: true, write() {} } });
  },
};

const others = {
  delay: ({ promise, ms, signal }) => sdk.delay(ms, { value: promise(), signal }),
  timeout: ({ work, ms, signal }) => sdk.timeout(work, ms, { signal }),
  'timeout of a promise': ({ promise, ms, signal }) => sdk.timeout(promise(), ms, { signal }),
  timed: ({ promise, ms, size, signal }) =>
    sdk.timed(promise(), { min: size * 4, max: ms, signal }),
  retry: ({ work, ms, size, signal }) => sdk.retry(work, { attempts: size, baseDelay: ms, signal }),
  'retry with time limits': ({ work, ms, size, signal }) =>
    sdk.retry(work, { baseDelay: size, attemptTimeout: size * 4, totalTimeout: ms, signal }),
  memoize({ each, work, size, ms, signal }) {
    const load = sdk.memoize(async (_, context) => work(context), { ttl: ms });
    return each((_, index) => load(index % size, { signal }));
  },
  batch({ each, work, size, ms, signal }) {
    const loadAll = async (keys, context) => (await work(context), keys);
    const load = sdk.batch(loadAll, { maxSize: size + 1, wait: ms || undefined });
    return each((_, index) => load(index % 4, { signal }));
  },
  async CircuitBreaker({ steps, work, size, ms, signal }) {
    const breaker = new sdk.CircuitBreaker({ failures: size, resetAfter: ms });
    for (let i = 0; i < steps.length; i++) await breaker.run(work, { signal }).catch(() => {});
  },
  Channel({ each, size, signal }) {
    const channel = new sdk.Channel({ capacity: size - 1 });
    const sent = each((step) => channel.send(step, { signal })).then(() => channel.close());
    return Promise.allSettled([sent, collect(channel.values({ signal }))]);
  },
  poll: ({ work, ms, size, signal }) =>
    sdk.poll(work, { interval: size, timeout: ms, until: (calls) => calls > 2, signal }),
  all: ({ promise, signal }) => sdk.all({ a: promise(), b: promise() }, { signal }),
  debounce({ each, work, ms, size, signal }) {
    const merged = sdk.debounce(work, ms, { maxWait: size * 5, signal });
    return each(() => merged()).finally(merged.cancel);
  },
  throttle({ each, work, ms, signal }) {
    const merged = sdk.throttle(work, ms, { signal });
    return each(() => merged()).finally(merged.cancel);
  },
  Future: ({ promise, ms, size, signal }) =>
    sdk.Future.resolve(promise())
      .timed({ min: size, max: ms + size, signal })
      .delay(size)
      .timeout(100),
  TaskTree: ({ promise, size, signal }) =>
    new sdk.TaskTree(promise()).track(size, String, { signal }),
};

test.each(Object.entries({ ...waitForTheirWork, ...others }))(
  '%s leaves no timer, listener or unhandled rejection, whatever fails or aborts when',
  async (name, start) => {
    await fc.assert(
      fc.asyncProperty(schedules, async (schedule) => {
        const world = createWorld(schedule);
        await outcome(start(world));
        if (name in waitForTheirWork) expect(world.running).toBe(0);
        expect(vi.getTimerCount()).toBe(world.timers.size);
        // Work that was given up on may still listen for itself.
        if (world.running === 0) expect(listenerCount(world.signal)).toBe(0);
        await vi.runAllTimersAsync();
        expect([world.lateStarts, listenerCount(world.signal)]).toEqual([0, 0]);
        await expectNothingLeft();
      }),
      { numRuns: 200 },
    );
  },
);

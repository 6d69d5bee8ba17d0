import fc from 'fast-check';
import { Channel } from 'sundrykit/promise';
import { expect, test } from 'vitest';
import { sundryError } from '../support/errors.js';
import { abortAfter, after, collect, outcome, useFakeClock } from './clock.js';

useFakeClock();

test('send waits once the channel is full', async () => {
  const channel = new Channel({ capacity: 2 });
  const sentAt = [1, undefined, 3].map((value) => channel.send(value).then(Date.now));
  const first = after(10).then(() => channel.receive());
  expect((await outcome(Promise.all([...sentAt, first]))).value).toEqual([0, 0, 10, 1]);
  await channel.close();
  expect(await collect(channel)).toEqual([undefined, 3]);
});

test('closing loses no value, and refuses what comes later', async () => {
  const channel = new Channel();
  const sending = channel.send('waiting');
  await channel.close();
  await expect(channel.send('late')).rejects.toEqual(sundryError('ERR_CLOSED'));
  expect(await Promise.all([channel.receive(), sending])).toEqual(['waiting', undefined]);
  await expect(channel.receive()).rejects.toEqual(sundryError('ERR_CLOSED'));
});

test('a failure reaches the receivers after the last value', async () => {
  const [channel, seen] = [new Channel(), []];
  const reading = collect(channel, seen);
  await channel.send(1);
  channel.fail('broken');
  await expect(reading).rejects.toBe('broken');
  expect(seen).toEqual([1]);
});

test('each value whose send resolved is received once, whoever aborts when', async () => {
  const calls = fc.array(fc.record({ at: fc.nat(20), patience: fc.nat(10) }));
  await fc.assert(
    fc.asyncProperty(calls, calls, fc.nat(2), async (sends, receives, capacity) => {
      const [channel, sent, received] = [new Channel({ capacity }), [], []];
      const attempt =
        (act) =>
        async ({ at, patience }, index) => {
          await after(at);
          await act({ signal: abortAfter(patience) }, index).catch(() => {});
        };
      const send = (options, n) => channel.send(n, options).then(() => sent.push(n));
      const receive = (options) => channel.receive(options).then((n) => received.push(n));
      await outcome(
        Promise.all([after(40), ...sends.map(attempt(send)), ...receives.map(attempt(receive))]),
      );
      await channel.close();
      expect((await collect(channel, received)).sort()).toEqual(sent.sort());
    }),
  );
});

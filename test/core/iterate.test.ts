import { Readable } from 'node:stream';
import { expect, test } from 'vitest';
import { iterate } from '../../src/core/async/iterate.js';

test('a stalled web stream is cancelled during a read, and left unlocked', async () => {
  let isCancelled = false;
  const stream = new ReadableStream({ cancel: () => void (isCancelled = true) });
  const items = iterate(stream);
  const reading = items.next();
  await items.return();
  expect([(await reading).done, isCancelled, stream.locked]).toEqual([true, true, false]);
});

test("a web stream's end or failure is told however late it is asked for", async () => {
  const ended = iterate(new ReadableStream({ start: (controller) => controller.close() }));
  const failed = iterate(new ReadableStream({ start: (controller) => controller.error('broken') }));
  await new Promise(setImmediate);
  expect((await ended.next()).done).toBe(true);
  await expect(failed.next()).rejects.toBe('broken');
});

test('a Node stream that was never read is destroyed', async () => {
  const stream = new Readable({ read() {} });
  await iterate(stream).return();
  expect(stream.destroyed).toBe(true);
});

test('a Node stream that fails before its first read keeps the error for that read', async () => {
  const stream = new Readable({ read() {} });
  const items = iterate(stream);
  stream.destroy(new Error('broken'));
  await new Promise(setImmediate);
  await expect(items.next()).rejects.toThrow('broken');
});

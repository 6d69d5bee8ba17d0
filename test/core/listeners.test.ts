import { expect, test } from 'vitest';
import { ListenerSet } from '../../src/core/async/listeners.js';

test('each listener hears of an event, whatever the others do', () => {
  const listeners = new ListenerSet();
  const heard = [];
  listeners.add(() => {
    listeners.add(() => heard.push('added meanwhile'));
    throw new Error('first');
  });
  listeners.add((value) => heard.push(value), { once: true });
  expect(() => listeners.emitOrThrow(1)).toThrow('first');
  expect(() => listeners.emitOrThrow(2)).toThrow('first');
  expect(heard).toEqual([1, 'added meanwhile']);
});

import { createWorkflowEngine } from 'sundrykit/promise/workflow';
import { onTestFinished, vi } from 'vitest';

/** An embedded engine that is closed when the test ends. */
export function useEngine(options) {
  const engine = createWorkflowEngine(options);
  onTestFinished(() => engine.close());
  return engine;
}

export const until = (condition) => vi.waitUntil(condition, { timeout: 60_000, interval: 5 });

/** The attributes of each event of a type. */
export const eventsOf = ({ events }, type) =>
  events
    .filter(({ eventType }) => eventType === type)
    .map((event) => event[`${type[0].toLowerCase()}${type.slice(1)}EventAttributes`]);

export const untilEvent = (execution, type, count = 1) =>
  until(async () => eventsOf(await execution.history(), type).length >= count);

/** An activity that sends heartbeats until its signal aborts, and then notes why in `reasons`. */
export const untilAborted =
  (reasons) =>
  (_, { signal, heartbeat }) =>
    new Promise((_, reject) => {
      const beats = setInterval(heartbeat, 10);
      reasons.started = true;
      signal.addEventListener('abort', () => {
        clearInterval(beats);
        reasons.push(signal.reason.code);
        reject(signal.reason);
      });
    });

import { createSwfClient, startDecider, startWorker } from 'sundrykit/promise/swf';
import { expect, onTestFinished } from 'vitest';
import { startSwfServer } from '../../support/swf-server.js';

/** A loopback SWF for one test, which fails if any exchange breaks SWF's rules. */
export async function useSwf(serverOptions = {}) {
  const swf = await startSwfServer(serverOptions);
  const client = createSwfClient({ ...swf.options, pollInterval: 30 });
  const pollers = [];
  const errors = [];
  const start = (begin) => async (options) => {
    pollers.push(await begin({ ...swf.options, onError: (e) => errors.push(e), ...options }));
    return pollers.at(-1);
  };
  onTestFinished(async () => {
    await client.close();
    const signal = AbortSignal.abort();
    await Promise.allSettled(pollers.map((poller) => poller.close({ signal })));
    swf.close();
    expect(swf.violations).toEqual([]);
  });
  return Object.assign(swf, {
    client,
    errors,
    decider: start(startDecider),
    worker: start(startWorker),
  });
}

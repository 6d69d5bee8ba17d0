// A Cloudflare Worker. What it makes at the top level is made before workerd allows randomness, and
// while it still allows generated code.
import { createLogger, defaultRng } from 'sundrykit';
import { Datatype } from 'sundrykit/data';
import { createApi, createClient, route, validate } from 'sundrykit/network';
import { delay, timeout } from 'sundrykit/promise';
import { normal } from 'sundrykit/random';
import { Categorical } from 'sundrykit/stats';
import { compileBrainfuck } from 'sundrykit/text/brainfuck';

const descriptor = { t: 'object', properties: [{ n: 'a', t: 'int32' }] };
const body = new Datatype(descriptor);
const height = normal({ mean: 170, sd: 8 });
new Categorical();
createClient('http://127.0.0.1:1');
const log = createLogger();

let background = 'not run';

async function outcomeOf(work) {
  try {
    return await work();
  } catch (error) {
    return error.code ?? error;
  }
}

function abortedDelay() {
  const controller = new AbortController();
  const waiting = delay(5000, { signal: controller.signal });
  controller.abort('stopped');
  return waiting;
}

export default createApi([
  route('/faults', {
    GET: async () => ({
      timeout: await outcomeOf(() => timeout(delay(300, { value: 'late' }), 5)),
      abort: await outcomeOf(abortedDelay),
      datatype: [{ a: 1 }, { a: 'x' }].map((value) => new Datatype(descriptor).validate(value)),
      height: Math.abs(height() - 170) < 80,
      seed: defaultRng().seed.length,
      brainfuck: await outcomeOf(() => compileBrainfuck('+.')),
    }),
  }),
  route('/bindings', {
    GET: () => ({ background }),
    POST: validate({ body }, ({ body, env, ctx }) => {
      log.info('posted');
      ctx.waitUntil(log.flush());
      ctx.waitUntil(delay(20).then(() => (background = 'run')));
      return `${env.GREETING} ${body.a}`;
    }),
  }),
  route('/response', { GET: () => new Response(new Blob(['as it is']), { status: 201 }) }),
]);

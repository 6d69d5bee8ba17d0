// Serves the built package with the runtime's own server, until its standard input ends.
import { EventEmitter, on } from 'node:events';
import { createReadStream } from 'node:fs';
import process from 'node:process';
import * as network from '../../dist/esm/network/index.js';
import { sendFile, serve, serveFiles } from '../../dist/esm/network/server/index.js';
import { z } from '../node_modules/zod/index.js';

const { checkOrigin, compress, createApi, html, httpError, mount, openApi } = network;
const { rateLimit, route, signedCookie, sse, text, trustProxy, validate } = network;
const { Deno, Bun } = globalThis;
const [folder, way] = process.argv.slice(2);
const session = signedCookie('id', { secret: 's'.repeat(32) });
const emitter = new EventEmitter();
const echo = ({ body }) => body;

function* lines() {
  for (let n = 0; n < 500; n++) yield { n };
}

const api = createApi(
  [
    mount('/static', serveFiles(folder)),
    mount('/dav', { fetch: ({ method }) => new Response(method) }),
    route('/download', { GET: () => sendFile(`${folder}/é.txt`, { download: true }) }),
    route('/missing', { GET: () => createReadStream(`${folder}/missing`) }),
    route('/json', { GET: () => ({ a: 'é' }), POST: validate({ body: z.any() }, echo) }),
    route('/form', {
      POST: validate(
        {
          form: z.object({
            a: z.string(),
            n: z.number().optional(),
            file: z.file().min(1).optional(),
          }),
        },
        echo,
      ),
    }),
    route('/html', { GET: ({ query }) => html`<p>${query.a}</p>` }),
    route('/long', { GET: () => text('long '.repeat(9999)) }),
    route('/lines', {
      GET: ({ response }) => (
        response.headers.set('content-type', 'application/x-ndjson'),
        lines()
      ),
    }),
    route('/gone', { GET: () => Promise.reject(httpError(410)) }),
    route('/session', {
      PUT: ({ cookies }) => session.set(cookies, 'Zoë'),
      GET: ({ cookies }) => session.get(cookies),
    }),
    route('/who', { GET: ({ remoteAddress, clientAddress }) => [remoteAddress, clientAddress] }),
    route('/limited', { GET: () => 1 }, { middleware: [rateLimit({ limit: 1, interval: 1e6 })] }),
    route('/events', { GET: () => sse(({ lastEventId }) => [{ data: [lastEventId], id: 2 }]) }),
    route('/quiet', { GET: () => sse(on(emitter, 'never'), { heartbeat: 20 }) }),
    route('/listeners', { GET: () => emitter.listenerCount('never') }),
    route('/copy', {
      GET: ({ response: { headers } }) => (
        headers.set('a', '1'),
        new Response(new Headers(headers).get('a'), { headers })
      ),
    }),
    route('/openapi', { GET: () => openApi(api, { title: 'a', version: '1' }) }),
  ],
  { middleware: [trustProxy('loopback'), checkOrigin(), compress()], maxBodyBytes: 10_000 },
);

const options = { hostname: '127.0.0.1', port: 0 };
if (way === 'serve') console.log((await serve(api)).url);
else if (Bun) console.log(Bun.serve({ ...options, fetch: api.fetch }).url.origin);
else
  Deno.serve(
    { ...options, onListen: ({ port }) => console.log(`http://127.0.0.1:${port}`) },
    api.fetch,
  );
process.stdin.on('end', () => process.exit()).resume();

// One server of network.bench.mjs. The arguments name it, the case, and a folder of files.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { z } from 'zod';

const [name, kind, folder] = process.argv.slice(2);
const host = '127.0.0.1';
const origin = 'https://app.example';
const post = (id) => ({ id, title: 'Some Post' });
const draft = z.object({ title: z.string().min(1), rating: z.int(), tags: z.array(z.string()) });
const NAMES = ['Ada', 'Grace', 'Q&A', 'Edsger', '<Barbara>'];
// prettier-ignore
const page = (html, id) =>
  html`<!doctype html><h1>Post ${id}</h1><ul>${NAMES.map((each) => html`<li>${each}</li>`)}</ul>`;
const respond = (id) =>
  new Response(JSON.stringify(post(id)), { headers: { 'content-type': 'application/json' } });

async function portOf(server) {
  await once(server, 'listening');
  return server.address().port;
}

const servers = {
  async sundrykit() {
    const network = await import('../../dist/esm/network/index.js');
    const { cors, createApi, html, mount, route, validate } = network;
    const { serve, serveFiles } = await import('../../dist/esm/network/server/index.js');
    const handlers = {
      async: async ({ params }) => post(params.id),
      html: ({ params }) => page(html, params.id),
      response: ({ params }) => respond(params.id),
      // Uses the parts of a request's scope that are made on demand.
      async scoped({ params, signal, requestId, response }) {
        signal.throwIfAborted();
        response.headers.set('x-request-id', requestId);
        return post(params.id);
      },
    };
    async function mark({ response }, next) {
      await next();
      response.headers.set('x-served-by', 'bench');
    }
    const GET = handlers[kind] ?? (({ params }) => post(params.id));
    const POST = validate({ body: draft }, ({ params, body }) => ({
      id: params.id,
      title: body.title,
    }));
    const api = createApi([route('/posts/:id', { GET, POST }), mount('/', serveFiles(folder))], {
      middleware: kind === 'middleware' ? [cors({ origin }), mark] : [],
    });
    return new URL((await serve(api)).url).port;
  },
  async hono() {
    const { Hono } = await import('hono');
    const { cors } = await import('hono/cors');
    const { html } = await import('hono/html');
    const { validator } = await import('hono/validator');
    const { serve } = await import('@hono/node-server');
    const app = new Hono();
    if (kind === 'middleware') {
      app.use(cors({ origin }), async (c, next) => {
        await next();
        c.res.headers.set('x-served-by', 'bench');
      });
    }
    const plain = (c) => c.json(post(c.req.param('id')));
    const handlers = {
      async: async (c) => plain(c),
      html: (c) => c.html(page(html, c.req.param('id'))),
      response: (c) => respond(c.req.param('id')),
    };
    app.get('/posts/:id', handlers[kind] ?? plain);
    app.post(
      '/posts/:id',
      validator('json', (value) => draft.parse(value)),
      (c) => c.json({ id: c.req.param('id'), title: c.req.valid('json').title }),
    );
    return portOf(serve({ fetch: app.fetch, hostname: host, port: 0 }));
  },
  async fastify() {
    const app = (await import('fastify')).default();
    // Fastify has no templates of its own.
    const { html } = await import('hono/html');
    if (kind === 'middleware') {
      await app.register(import('@fastify/cors'), { origin });
      app.addHook('onSend', async (_, reply) => void reply.header('x-served-by', 'bench'));
    }
    const plain = ({ params }) => post(params.id);
    const handlers = {
      async: async (request) => plain(request),
      html: ({ params }, reply) =>
        void reply.type('text/html; charset=utf-8').send(`${page(html, params.id)}`),
      response: ({ params }) => respond(params.id),
    };
    app.get('/posts/:id', handlers[kind] ?? plain);
    // The same rules, for its own compiled validator.
    const schema = { body: z.toJSONSchema(draft, { target: 'draft-07', io: 'input' }) };
    app.post('/posts/:id', { schema }, ({ params, body }) => ({
      id: params.id,
      title: body.title,
    }));
    return new URL(await app.listen({ host, port: 0 })).port;
  },
  async sirv() {
    const { default: sirv } = await import('sirv');
    return portOf(createServer(sirv(folder, { etag: true })).listen(0, host));
  },
};

process.send(Number(await servers[name]()));
process.on('disconnect', () => process.exit());
process.on('message', () => {
  globalThis.gc();
  process.send(process.memoryUsage());
});

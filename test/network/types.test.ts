import { expect, test } from 'vitest';
import { typeErrors } from '../support/types.js';

test('handlers and the client are typed from the routes', () => {
  const code = `
    import { buildUrl, createApi, createClient, mount, route, validate } from 'sundrykit/network';
    import { serve } from 'sundrykit/network/server';
    import { z } from './test/node_modules/zod/index.js';
    declare module 'sundrykit/network' { interface RequestLocals { user?: { name: string } } }

    const posts = createApi([
      route('/', { GET: validate({ query: z.object({ limit: z.number().default(9) }) }, ({ query }) => [query.limit]) }),
      route('/:postId', {
        GET: ({ params }) => ({ id: params.postId, at: new Date() }),
        PUT: validate({ body: z.object({ title: z.string() }) }, async ({ params, body, locals }) => {
          true satisfies Same<typeof params, Readonly<Record<'postId', string>>>;
          true satisfies Same<typeof body, { title: string }>;
          return locals.user?.name ?? body.title;
        }),
        // @ts-expect-error
        DELETE: ({ params }) => void params.other,
      }),
    ]);
    const api = createApi([
      mount('/users/:userId/posts', posts),
      route('/files/*path', { GET: ({ params }) => new Blob([params.path]) }),
      route('/health', { GET: () => true }),
      mount('/old', { fetch: () => new Response() }),
    ], { middleware: [({ header }, next) => (header('a') ? next() : 1)] });
    await serve(api);
    await serve({ fetch: (request) => new Response(request.url) });
    api.fetch satisfies (request: Request, info: { remoteAddr: object }) => Promise<Response>;

    const client = createClient<typeof api>('http://localhost', { fetch: api.fetch });
    const params = { userId: 1, postId: 'a' };
    const post = await client.get('/users/:userId/posts/:postId', { params });
    true satisfies Same<typeof post, { id: string; at: string }>;
    const list = await client.get('/users/:userId/posts', { params, query: { limit: 1 } });
    true satisfies Same<typeof list, number[]>;
    const title = await client.put('/users/:userId/posts/:postId', { params, body: { title: '' } });
    true satisfies Same<typeof title, string>;
    const file = await client.get('/files/*path', { params: { path: 'a/b' } });
    true satisfies Same<typeof file, Response>;
    const health = await createClient(api).get('/health');
    true satisfies Same<typeof health, boolean>;
    (await client.get('/health', { raw: true })).status;
    await createClient('http://localhost').post('/any/:thing', { params: { thing: 1 }, body: 1 });

    // @ts-expect-error
    client.get('/nowhere');
    // @ts-expect-error
    client.post('/health');
    // @ts-expect-error
    client.get('/files/*path');
    // @ts-expect-error
    client.put('/users/:userId/posts/:postId', { params });
    // @ts-expect-error
    client.put('/users/:userId/posts/:postId', { params, body: { title: 1 } });
    // @ts-expect-error
    client.get('/users/:userId/posts', { params, query: { limit: 'x' } });
    // @ts-expect-error
    buildUrl('/a/:b', { params: { c: 1 } });
    buildUrl('/a');`;
  expect(typeErrors(code)).toEqual([]);
});

test('schemas of parameters, headers and answers, and events, type both sides', () => {
  const code = `
    import { createApi, createClient, html, mount, route, sse, validate } from 'sundrykit/network';
    import type { RequestSchemas, ValidatedContext } from 'sundrykit/network';
    import { sendFile, serveFiles } from 'sundrykit/network/server';
    import { z } from './test/node_modules/zod/index.js';

    const user = z.object({ name: z.string(), at: z.date(), admin: z.boolean().default(false) });
    const row = { name: '', at: new Date(), hash: '' };
    const api = createApi([
      route('/users/:id', {
        GET: validate(
          { params: z.object({ id: z.int() }), headers: z.object({ 'x-n': z.number() }), response: user },
          async ({ params, headers, cookies }) => {
            true satisfies Same<[typeof params.id, typeof headers], [number, { 'x-n': number }]>;
            cookies.get('a') satisfies string | undefined;
            return row;
          },
        ),
        PUT: validate({ responses: { 201: user, 409: z.string() } }, () => row),
        DELETE: validate({ responses: { 204: null } }, async () => {}),
        // @ts-expect-error
        POST: validate({ response: user }, () => ({ name: 1 })),
      }),
      route('/page', { GET: () => html\`<p></p>\`, POST: () => sendFile('a'), *PUT() { yield 1; } }),
      route('/feed', { GET: () => sse(async function* ({ lastEventId }) { yield { data: { at: new Date() }, id: lastEventId }; }) }),
      route('/words', { GET: () => sse(['a', 'b']) }),
      mount('/static', serveFiles('public')),
    ]);
    const wrapped = <S extends RequestSchemas, R>(schemas: S, handler: (scope: ValidatedContext<string, S>) => R) =>
      validate(schemas, (scope) => (scope.params.id, handler(scope)));
    // @ts-expect-error
    sse([{ title: 'a row' }]);

    const client = createClient(api, { headers: { authorization: process.env.KEY } });
    const params = { id: 1 };
    type User = { name: string; at: string; admin: boolean };
    const [got, put] = [await client.get('/users/:id', { params }), await client.put('/users/:id', { params })];
    true satisfies Same<[typeof got, typeof put], [User, User]>;
    (await client.delete('/users/:id', { params })) satisfies void;
    const raw = [await client.get('/page'), await client.post('/page'), await client.put('/page')];
    true satisfies Same<typeof raw, Response[]>;
    for await (const { data } of client.events('/feed')) true satisfies Same<typeof data, { at: string }>;
    for await (const { data } of client.events('/words')) data satisfies string;
    for await (const { data } of createClient('http://localhost').events('/a')) true satisfies Same<typeof data, unknown>;`;
  expect(typeErrors(code)).toEqual([]);
});

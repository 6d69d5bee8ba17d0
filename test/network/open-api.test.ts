import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Validator } from '@seriousme/openapi-schema-validator';
import createFetchClient from 'openapi-fetch';
import openapiTypeScript, { astToString } from 'openapi-typescript';
import { createApi, mount, openApi, route, sse, validate } from 'sundrykit/network';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { temporaryFolder } from '../support/processes.js';
import { typeErrors } from '../support/types.js';
import { start } from './support.js';

const Note = z
  .object({
    id: z.int(),
    title: z.string(),
    pinned: z.boolean().default(false),
    at: z.date(),
    size: z.bigint(),
  })
  .meta({ id: 'Note' });
const Tree = z.object({
  name: z.string(),
  get children() {
    return z.array(Tree);
  },
});
const Chain = z.object({
  default: z.number(),
  get next() {
    return Chain.optional();
  },
});
const note = { id: 1, title: 'a', at: new Date(0), size: 5n };
const params = z.object({ id: z.int() });

const notes = createApi([
  route('/', {
    GET: validate(
      {
        query: z.object({
          limit: z.int().default(9).describe('How many'),
          tags: z.array(z.string()),
        }),
        headers: z.object({ 'x-key': z.string() }),
        response: z.array(Note),
        operation: { operationId: 'listNotes', summary: 'Lists notes', tags: ['notes'] },
      },
      ({ query }) => [{ ...note, title: query.tags.join(), id: query.limit }],
    ),
    POST: validate(
      {
        body: Note,
        responses: { 201: Note },
        operation: { responses: { 409: { description: 'Taken' } } },
      },
      ({ body }) => body,
    ),
  }),
  route('/:id', {
    PUT: validate(
      { params, form: z.object({ file: z.file() }), responses: { 204: null } },
      () => {},
    ),
    DELETE: () => {},
  }),
]);
const routes = [
  mount('/users/:user/notes', notes),
  route('/tree', {
    PUT: validate({ body: Tree.optional(), response: Chain }, () => ({ default: 1 })),
  }),
  route('/search/*rest', {
    GET: validate({ query: z.record(z.string(), z.string()) }, () => sse([])),
  }),
  route('/health', { GET: validate({ operation: false }, () => true) }),
  mount('/old', { fetch: () => new Response() }),
];
const document = openApi(createApi(routes), {
  title: 'Notes',
  version: '1.0.0',
  servers: ['/'],
  securitySchemes: { key: { type: 'apiKey', in: 'header', name: 'x-key' } },
  security: [{ key: [] }],
});

test('an independent validator accepts the document', async () => {
  const validator = new Validator();
  expect(await validator.validate(structuredClone(document))).toEqual({ valid: true });
  expect(validator.version).toBe('3.1');
  expect(Object.keys(document.paths)).toEqual([
    '/users/{user}/notes',
    '/users/{user}/notes/{id}',
    '/tree',
    '/search/{rest}',
  ]);
  expect(document.paths['/users/{user}/notes'].get).toMatchObject({
    summary: 'Lists notes',
    parameters: [
      { name: 'user', in: 'path', required: true },
      { name: 'limit', in: 'query', required: false, description: 'How many' },
      { name: 'tags', in: 'query', required: true },
      { name: 'x-key', in: 'header', required: true },
    ],
  });
  expect(document.paths['/tree'].put.requestBody.required).toBe(false);
  expect(Object.keys(document.paths['/users/{user}/notes/{id}'].put.requestBody.content)).toEqual([
    'multipart/form-data',
  ]);
});

test('a client that openapi-typescript generates compiles, and its calls are answered', async () => {
  const file = join(temporaryFolder(), 'api.d.mts');
  writeFileSync(
    file,
    astToString(await openapiTypeScript(structuredClone(document), { defaultNonNullable: false })),
  );
  const code = `
    import createClient from './test/node_modules/openapi-fetch/dist/index.mjs';
    import type { paths } from '${file.replace('.d.mts', '.mjs')}';
    const client = createClient<paths>();
    const path = { user: 'ada' };
    const list = await client.GET('/users/{user}/notes', { params: { path, query: { tags: [] }, header: { 'x-key': 'k' } } });
    true satisfies Same<typeof list.data, { id: number; title: string; pinned: boolean; at: string; size: string }[] | undefined>;
    list.error?.requestId satisfies string | undefined;
    await client.POST('/users/{user}/notes', { params: { path }, body: { id: 1, title: '', at: '', size: '5' } });
    const chain = await client.PUT('/tree', { body: { name: '', children: [{ name: '', children: [] }] } });
    chain.data?.next?.next?.default satisfies number | undefined;
    // @ts-expect-error
    client.PUT('/tree', { body: { name: '', children: [{ name: 1, children: [] }] } });
    // @ts-expect-error
    client.POST('/users/{user}/notes', { params: { path }, body: { id: 1 } });
    // @ts-expect-error
    client.GET('/health');`;
  expect(typeErrors(code)).toEqual([]);

  const client = createFetchClient({ baseUrl: (await start(routes)).url });
  const sent = { id: 3, title: 'a b,c', at: '1970-01-01T00:00:00.000Z', size: '5' };
  const params = {
    path: { user: 'ada' },
    query: { limit: 3, tags: ['a b', 'c'] },
    header: { 'x-key': 'k' },
  };
  expect((await client.GET('/users/{user}/notes', { params })).data).toEqual([
    { ...sent, pinned: false },
  ]);
  expect((await client.POST('/users/{user}/notes', { params, body: sent })).response.status).toBe(
    201,
  );
});

test('a schema that cannot be described is named, and any that can is used', () => {
  const describing = (extra) => {
    const body = {
      '~standard': { version: 1, vendor: 'own', validate: (value) => ({ value }), ...extra },
    };
    return openApi(createApi([route('/a', { PUT: validate({ body }, () => 1) })]), {
      title: '',
      version: '',
    });
  };
  expect(() => describing({})).toThrow('the body of PUT /a: its own schema does not implement');
  const { paths } = describing({ jsonSchema: { input: ({ target }) => ({ title: target }) } });
  expect(paths['/a'].put.requestBody.content['application/json'].schema).toEqual({
    title: 'draft-2020-12',
  });
});

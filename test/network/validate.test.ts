import { createApi, route, validate } from 'sundrykit/network';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { postJson, start } from './support.js';

const query = z.object({
  limit: z.number().max(100).default(10),
  zip: z.string().optional(),
  on: z.boolean().optional(),
  ids: z.array(z.number()).optional(),
  tags: z.array(z.string()).optional(),
});
const body = z.object({
  name: z.string().trim(),
  pets: z.array(z.object({ age: z.number() })).optional(),
});
const form = z.object({ age: z.number(), photo: z.file().optional() });
const routes = [
  route('/', {
    GET: validate({ query }, ({ query }) => query),
    POST: validate({ body }, ({ body }) => body),
    PUT: validate({ form }, async ({ body }) => [body.age, await body.photo?.text()]),
    PATCH: validate({ body: body.optional() }, async ({ body, request }) => [
      body,
      await request.text(),
    ]),
  }),
];

test.each([
  ['', { limit: 10 }],
  ['limit=&zip=&on', { limit: 10, zip: '', on: true }],
  ['limit=5&zip=10115&on=true', { limit: 5, zip: '10115', on: true }],
  ['ids=1&tags=2', { limit: 10, ids: [1], tags: ['2'] }],
  ['ids=1&ids=-2.5&tags=a+b&tags=1', { limit: 10, ids: [1, -2.5], tags: ['a b', '1'] }],
])('the query ?%s is read as its schema wants', async (search, expected) => {
  expect(await (await start(routes)).json(`/?${search}`)).toEqual(expected);
});

test.each([
  ['limit=1000', /query\.limit: Too big/],
  ['limit=ten&on=true', /^query\.limit: [^;]*expected number, received string$/],
  ['limit=1&limit=2', /query\.limit: .*received array/],
  ['ids=x', /query\.ids\.0: .*expected number/],
  ['ids=12345678901234567890', /query\.ids\.0/],
])('the query ?%s is refused', async (search, detail) => {
  expect(await (await start(routes)).json(`/?${search}`)).toMatchObject({
    status: 400,
    detail: expect.stringMatching(detail),
  });
});

test('a body is what its schema gives, and each fault has its path', async () => {
  const { json } = await start(routes);
  expect(await json('/', postJson({ name: ' Ada ', extra: 1 }))).toEqual({ name: 'Ada' });
  expect(await json('/', postJson({ pets: [{ age: '1' }] }))).toMatchObject({
    status: 400,
    code: 'ERR_INVALID_REQUEST',
    details: { part: 'body', issues: [{ path: ['name'] }, { path: ['pets', 0, 'age'] }] },
  });
  const many = await json('/', postJson({ name: '', pets: Array(1000).fill(0) }));
  expect(many.details.issues).toHaveLength(20);
});

test.each([
  ['application/json', Buffer.from('\ufeff{"name":"José"}')],
  ['Application/JSON; charset=ISO-8859-1', Buffer.from('{"name":"José"}', 'latin1')],
  ['application/json', Buffer.from('{"name":"José"}\r\n')],
  ['application/merge-patch+json', Buffer.from('\ufeff{"name":"José"}', 'utf16le')],
])('JSON is read in the encoding that it was saved in (%#)', async (type, body) => {
  const init = { method: 'POST', headers: { 'content-type': type }, body };
  expect(await (await start(routes)).json('/', init)).toEqual({ name: 'José' });
});

test('broken JSON is a 400, and another type a 415', async () => {
  const { json } = await start(routes);
  expect(await json('/', { ...postJson(0), body: '{"a"' })).toMatchObject({
    status: 400,
    code: 'ERR_MALFORMED_BODY',
  });
  expect(await json('/', { method: 'POST', body: '{"name":""}' })).toMatchObject({ status: 415 });
  expect(await json('/', { ...postJson({}), method: 'PUT' })).toMatchObject({ status: 415 });
});

test.each([
  [
    'a damaged byte',
    Buffer.concat([Buffer.from('{"name":"Gübô Baçrögî '), Buffer.of(0xeb, 34, 125)]),
  ],
  ['an undeclared code page', Buffer.from('{"name":"José"}', 'latin1')],
])('%s is refused, and not guessed at', async (_, body) => {
  expect(await (await start(routes)).json('/', { ...postJson(0), body })).toMatchObject({
    code: 'ERR_MALFORMED_BODY',
  });
});

test('forms are read in both encodings', async () => {
  const { json } = await start(routes);
  const multipart = new FormData();
  multipart.set('age', '36');
  multipart.set('photo', new File(['pixels'], 'me.png'));
  expect(await json('/', { method: 'PUT', body: multipart })).toEqual([36, 'pixels']);
  expect(await json('/', { method: 'PUT', body: new URLSearchParams('age=36') })).toEqual([
    36,
    null,
  ]);
});

test.each([[[]], [[({ request }, next) => request.url && next()]]])(
  'the exact body can still be read, as a signature check needs (%#)',
  async (middleware) => {
    const { json, api } = await start(routes, { middleware });
    const init = { ...postJson(0), method: 'PATCH', body: '{ "name": "a" }' };
    expect(await json('/', init)).toEqual([{ name: 'a' }, init.body]);
    expect(await (await api.fetch('/', init)).json()).toEqual([{ name: 'a' }, init.body]);
    expect(await json('/', { method: 'PATCH' })).toEqual([null, '']);
  },
);

test('a schema may be asynchronous, and name its keys in objects', async () => {
  const issues = [{ message: 'taken', path: [{ key: 'name' }] }];
  const schema = { '~standard': { version: 1, vendor: 'own', validate: async () => ({ issues }) } };
  const { json } = await start([route('/', { POST: validate({ body: schema }, () => 1) })]);
  expect((await json('/', postJson({}))).detail).toBe('body.name: taken');
  expect(() => validate({ body: {} }, () => 1)).toThrow('Standard Schemas');
  expect(() => validate(body, () => 1)).toThrow('Standard Schemas');
});

test.each([
  ['windows-1252', [0x22, 0x80, 0x22], '€'],
  ['shift_jis', [0x22, 0x83, 0x5c, 0x22], 'ソ'],
  ['CP932', [0x22, 0x83, 0x5c, 0x22], 'ソ'],
  ['utf_8', [0x22, 0xc3, 0xa9, 0x22], 'é'],
  ['utf-32be', [0, 0, 0, 0x22, 0, 1, 0xf6, 0, 0, 0, 0, 0x22], '😀'],
])('a body in %s is read', async (charset, bytes, text) => {
  const api = createApi([route('/', { POST: validate({ body: z.string() }, ({ body }) => body) })]);
  const headers = { 'content-type': `application/json; charset=${charset}` };
  const response = await api.fetch('/', { method: 'POST', headers, body: Buffer.from(bytes) });
  expect(await response.json()).toBe(text);
});

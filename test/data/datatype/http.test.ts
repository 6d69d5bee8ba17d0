import { Validator } from '@seriousme/openapi-schema-validator';
import { Datatype } from 'sundrykit/data';
import { createApi, openApi, route, validate } from 'sundrykit/network';
import { expect, test } from 'vitest';
import { object } from './support.js';

const query = new Datatype(
  object({
    page: { t: 'uInt8', default: 1 },
    zip: { t: 'string' },
    tags: { t: 'set', type: { t: 'uInt8' }, optional: true },
  }),
);
const tree = new Datatype({
  t: 'node',
  define: { node: object({ at: { t: 'date' }, next: { t: 'node', optional: true } }) },
});
const api = createApi([
  route('/search', {
    GET: validate({ query: query.converting }, ({ query }) => ({
      ...query,
      tags: [...query.tags],
    })),
    POST: validate({ body: tree.converting, response: tree }, ({ body }) => body),
  }),
]);
const ask = async (path, init) =>
  (await api.fetch(new Request(`http://localhost${path}`, init))).json();

test('a converting Datatype reads a query and a body', async () => {
  expect(await ask('/search?zip=01234&tags=2')).toEqual({ page: 1, zip: '01234', tags: [2] });
  expect(JSON.stringify(await ask('/search?zip=1&page=300'))).toContain('from 0 to 255, got 300');
  const sent = { at: '2026-01-02T00:00:00.000Z', next: { at: '2026-01-03T00:00:00.000Z' } };
  const headers = { 'content-type': 'application/json' };
  expect(await ask('/search', { method: 'POST', headers, body: JSON.stringify(sent) })).toEqual(
    sent,
  );
});

test('Datatypes describe an API in valid OpenAPI', async () => {
  const document = openApi(api, { title: 'Search', version: '1' });
  expect(await new Validator().validate(structuredClone(document))).toEqual({ valid: true });
  const required = document.paths['/search'].get.parameters.filter((each) => each.required);
  expect(required.map(({ name }) => name)).toEqual(['zip']);
  expect(document.components.schemas.node.properties.next).toEqual({
    $ref: '#/components/schemas/node',
  });
});

import type { StandardSchema } from '../../core/checks/standard-schema.js';
import { isThenable, markHandled } from '../../promise/thenable.js';
import type { HandlerSchemas } from '../api/validate-types.js';
import { statusName } from '../replies/http-error.js';
import type { JsonSchema, JsonSchemas } from './json-schemas.js';

/** A handler, and where it stands. */
export interface Endpoint {
  /** Such as `GET /notes/:id`. */
  readonly label: string;
  readonly paramNames: readonly string[];
  readonly schemas: HandlerSchemas;
}

export const PROBLEM_NAME = 'Problem';

export const PROBLEM: JsonSchema = {
  description: 'An error, as in RFC 9457.',
  type: 'object',
  properties: {
    type: { type: 'string' },
    title: { type: 'string' },
    status: { type: 'integer' },
    detail: { type: 'string' },
    code: { type: 'string' },
    kind: { type: 'string' },
    details: { type: 'object', additionalProperties: true },
    requestId: { type: 'string' },
  },
  required: ['type', 'status', 'requestId'],
};

const problem = (description: string): object => ({
  description,
  content: {
    'application/problem+json': { schema: { $ref: `#/components/schemas/${PROBLEM_NAME}` } },
  },
});

function parametersOf({ label, paramNames, schemas }: Endpoint, all: JsonSchemas): object[] {
  const describe = (part: 'params' | 'query' | 'headers'): JsonSchema =>
    schemas[part] ? all.describe(schemas[part], 'input', `the ${part} of ${label}`) : {};
  const parameter = (
    name: string,
    place: string,
    required: boolean,
    schema: JsonSchema,
  ): object => ({
    name,
    in: place,
    required,
    description: schema.description,
    schema,
  });
  const params = all.fieldsOf(describe('params'));
  const list = paramNames.map((name) =>
    parameter(name, 'path', true, params.get(name)?.schema ?? { type: 'string' }),
  );
  for (const [part, place] of [
    ['query', 'query'],
    ['headers', 'header'],
  ] as const) {
    const whole = describe(part);
    const fields = all.fieldsOf(whole);
    for (const [name, { required, schema }] of fields)
      list.push(parameter(name, place, required, schema));
    // A record or a union has no fixed names. OpenAPI spreads such an object over the query.
    if (schemas.query && part === 'query' && !fields.size && !whole.properties) {
      list.push({ ...parameter('query', place, false, whole), style: 'form', explode: true });
    }
  }
  return list;
}

/** Whether a schema takes the value of an empty body. One that cannot say so at once does not. */
function acceptsNothing(schema: StandardSchema): boolean {
  const result = schema['~standard'].validate(undefined);
  if (!isThenable(result)) return !result.issues;
  void markHandled(result);
  return false;
}

function requestBodyOf({ label, schemas }: Endpoint, all: JsonSchemas): object | undefined {
  const { body, form } = schemas;
  if (!body && !form) return undefined;
  const schema = all.describe((body ?? form)!, 'input', `the body of ${label}`);
  if (body) return { required: !acceptsNothing(body), content: { 'application/json': { schema } } };
  const hasFile = JSON.stringify([...all.fieldsOf(schema)]).includes('"format":"binary"');
  const types = ['multipart/form-data', ...(hasFile ? [] : ['application/x-www-form-urlencoded'])];
  return { required: true, content: Object.fromEntries(types.map((type) => [type, { schema }])) };
}

function responsesOf({ label, schemas }: Endpoint, all: JsonSchemas): Record<string, object> {
  const { response, responses = response ? { 200: response } : {}, operation } = schemas;
  const noted = (operation && (operation.responses as Record<string, object>)) || {};
  const described: Record<string, object> = {};
  for (const [status, given] of Object.entries(responses)) {
    const schema = given && all.describe(given, 'output', `the ${status} answer of ${label}`);
    described[status] = {
      description: schema?.description ?? (+status < 400 ? 'Success' : statusName(+status)),
      content: schema ? { 'application/json': { schema } } : undefined,
    };
  }
  if (![...Object.keys(described), ...Object.keys(noted)].some((status) => /^[23]/.test(status))) {
    described[200] = { description: 'Success', content: { '*/*': { schema: {} } } };
  }
  const { params, query, headers, body, form } = schemas;
  if (params || query || headers || body || form)
    described[400] ??= problem('The request is invalid');
  described.default = problem('An error');
  for (const [status, notes] of Object.entries(noted)) {
    const base = described[status] ?? (/^[45]/.test(status) ? problem('An error') : undefined);
    described[status] = { description: 'Success', ...base, ...notes };
  }
  return described;
}

/** The Operation Object of a handler. */
export function operationOf(endpoint: Endpoint, all: JsonSchemas): object {
  const notes = endpoint.schemas.operation || {};
  const parameters = [...parametersOf(endpoint, all), ...((notes.parameters as object[]) ?? [])];
  return {
    ...notes,
    parameters: parameters.length ? parameters : undefined,
    requestBody: notes.requestBody ?? requestBodyOf(endpoint, all),
    responses: responsesOf(endpoint, all),
  };
}

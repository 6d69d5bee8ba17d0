import { checkFunction, invalidArgument } from '../../core/checks/check.js';
import type { SchemaOutput, StandardSchema } from '../../core/checks/standard-schema.js';
import { messageOf } from '../../core/errors/causes.js';
import { isJsonType } from '../http/body.js';
import { bodyText } from './body-text.js';
import { checkFields, checkValue } from './check-input.js';
import type { Context } from './context.js';
import { refusal } from './problem.js';
import type { QueryValues, RequestContext } from './types.js';

/** The schemas of a request's parts. */
export interface RequestSchemas {
  /** For the query string, as an object. */
  readonly query?: StandardSchema;
  /** For a JSON body. */
  readonly body?: StandardSchema;
  /** For the fields of a URL-encoded or multipart form, in place of `body`. */
  readonly form?: StandardSchema;
}

/** What a handler is given once its request has passed the schemas. */
export type ValidatedContext<Path extends string, Schemas> = RequestContext<
  Path,
  Schemas extends { query: infer S extends StandardSchema } ? SchemaOutput<S> : QueryValues,
  Schemas extends
    { body: infer S extends StandardSchema } | { form: infer S extends StandardSchema }
    ? SchemaOutput<S>
    : undefined
>;

/** A handler that checks its request first. */
export interface ValidatedHandler<Path extends string, Schemas, Result> {
  /** Checks the request, and then runs the handler. */
  (context: RequestContext<Path>): Promise<Awaited<Result>>;
  /** The schemas, from which a client takes its types. */
  readonly schemas: Schemas;
}

async function parseBody(context: Context, isForm: boolean): Promise<unknown> {
  const type = context.header('content-type') ?? '';
  const bytes = await context.bytes();
  if (!bytes.length) return isForm ? [] : undefined;
  // A page of any origin can post a form or plain text, so neither passes for JSON.
  if (!(isForm ? /^[^;]*(form-data|form-urlencoded)/i.test(type) : isJsonType(type))) {
    const message = `Content-Type must be ${isForm ? "a form's" : 'application/json'}, got "${type}"`;
    throw refusal(415, 'UNSUPPORTED_MEDIA_TYPE', message);
  }
  // A body is too short for its code page to be guessed safely.
  const encoding = /charset="?([\w-]+)/i.exec(type)?.[1] ?? 'utf-8';
  try {
    return isForm
      ? await new Response(bytes as BodyInit, { headers: { 'content-type': type } }).formData()
      : JSON.parse((context.incoming.decodeText ?? bodyText)(bytes, encoding));
  } catch (error) {
    throw refusal(400, 'MALFORMED_BODY', `The body is malformed: ${messageOf(error)}`);
  }
}

/**
 * Gives a handler its query and body as Standard Schemas have checked them. A request that fails
 * gets a 400 that names each fault.
 *
 * @example
 * ```ts
 * route('/posts', { POST: validate({ body: z.object({ title: z.string() }) }, ({ body }) => save(body)) });
 * ```
 */
export function validate<Path extends string, Schemas extends RequestSchemas, Result>(
  schemas: Schemas,
  handler: (context: ValidatedContext<Path, Schemas>) => Result,
): ValidatedHandler<Path, Schemas, Result> {
  const { query, body, form } = schemas;
  checkFunction('validate', { handler });
  for (const [name, schema] of Object.entries(schemas)) {
    if (!/^(query|body|form)$/.test(name) || !schema?.['~standard'] || (body && form)) {
      throw invalidArgument('validate', 'give Standard Schemas as query, and body or form', name);
    }
  }
  const checked = async (context: Context): Promise<unknown> => {
    if (query) {
      const fields = new URLSearchParams(context.incoming.search);
      context.query = (await checkFields(query, fields, 'query')) as QueryValues;
    }
    if (body) context.body = await checkValue(body, await parseBody(context, false));
    if (form) {
      context.body = await checkFields(form, (await parseBody(context, true)) as FormData, 'form');
    }
    return handler(context as never);
  };
  return Object.assign(checked, { schemas }) as never;
}

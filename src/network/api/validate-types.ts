import type {
  SchemaInput,
  SchemaOutput,
  StandardSchema,
} from '../../core/checks/standard-schema.js';
import type { QueryValues, RawResult, RequestContext } from './types.js';

/** Members of an OpenAPI Operation Object. They go into the description as they are. */
export interface OperationNotes {
  /** One line on what the handler does. */
  readonly summary?: string;
  /** More about it, in CommonMark. */
  readonly description?: string;
  /** Its name in generated clients. */
  readonly operationId?: string;
  /** The groups that it is listed under. */
  readonly tags?: readonly string[];
  /** Any other member, such as `deprecated`, `security` or `responses`. */
  readonly [member: string]: unknown;
}

/** The schemas of a request's parts, and of its answers. */
export interface HandlerSchemas {
  /** For the path's parameters, as an object. */
  readonly params?: StandardSchema;
  /** For the query string, as an object. */
  readonly query?: StandardSchema;
  /** For the headers, as an object with names in lower case. */
  readonly headers?: StandardSchema;
  /** For a JSON body. */
  readonly body?: StandardSchema;
  /** For the fields of a URL-encoded or multipart form, in place of `body`. */
  readonly form?: StandardSchema;
  /** For the handler's result. What the schema makes of it is sent. */
  readonly response?: StandardSchema;
  /** In place of `response`, a schema for each status, or null for one without a body. */
  readonly responses?: Readonly<Record<number, StandardSchema | null>>;
  /** What {@link openApi} says of the handler, or false to leave it out. */
  readonly operation?: OperationNotes | false;
}

/** The schemas of a query and a body, which leave the rest of a handler's types as they are. */
export interface RequestSchemas extends HandlerSchemas {
  /** See {@link HandlerSchemas}. */
  readonly params?: undefined;
  /** See {@link HandlerSchemas}. */
  readonly headers?: undefined;
  /** See {@link HandlerSchemas}. */
  readonly response?: undefined;
  /** See {@link HandlerSchemas}. */
  readonly responses?: undefined;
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

/** A scope with the `params` and `headers` that their schemas give. */
export type WithCheckedHead<Scope, Schemas> = (Schemas extends {
  params: infer S extends StandardSchema;
}
  ? Omit<Scope, 'params'> & { readonly params: SchemaOutput<S> }
  : Scope) &
  (Schemas extends { headers: infer S extends StandardSchema }
    ? { readonly headers: SchemaOutput<S> }
    : unknown);

/** The schemas of a handler's answers. A null stands for an answer without a body. */
export type ResponseSchema<Schemas> = Schemas extends { response: infer S extends StandardSchema }
  ? S
  : Schemas extends { responses: infer ByStatus }
    ? ByStatus[keyof ByStatus]
    : never;

/** The value that a handler may return under a schema of its answer. */
export type ResponseInput<Schema> = Schema extends StandardSchema ? SchemaInput<Schema> : void;

/** What a handler may return under its schemas. */
export type AllowedResult<Schemas> = [ResponseSchema<Schemas>] extends [never]
  ? unknown
  : | ResponseInput<ResponseSchema<Schemas>>
    | RawResult
    | PromiseLike<ResponseInput<ResponseSchema<Schemas>> | RawResult>;

/** A handler that checks its request first. */
export interface ValidatedHandler<Path extends string, Schemas, Result> {
  /** Checks the request, and then runs the handler. */
  (context: RequestContext<Path>): Promise<Awaited<Result>>;
  /** The schemas, from which a client takes its types. */
  readonly schemas: Schemas;
}

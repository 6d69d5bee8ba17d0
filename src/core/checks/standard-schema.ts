// The interface that validation libraries share: Standard Schema, version 1.

/** A validator of any library that follows Standard Schema, such as our `Datatype` or zod. */
export interface StandardSchema<Input = unknown, Output = Input> {
  /** The standard's members. */
  readonly '~standard': StandardSchemaProps<Input, Output>;
}

/** The members that Standard Schema asks of a validator. */
export interface StandardSchemaProps<Input = unknown, Output = Input> {
  /** The version of the standard. */
  readonly version: 1;
  /** The name of the library. */
  readonly vendor: string;
  /** Checks a value. */
  readonly validate: (value: unknown) => StandardResult<Output> | Promise<StandardResult<Output>>;
  /** Carries the types. It need not exist at run time. */
  readonly types?: { readonly input: Input; readonly output: Output } | undefined;
}

/** The accepted value, or what is wrong with it. */
export type StandardResult<Output> =
  | { readonly value: Output; readonly issues?: undefined }
  | { readonly issues: readonly StandardIssue[] };

/** One fault of a value. */
export interface StandardIssue {
  /** What is wrong. */
  readonly message: string;
  /** The keys that lead to the faulty part. */
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

/** The type that a schema accepts. */
export type SchemaInput<Schema extends StandardSchema> = NonNullable<
  Schema['~standard']['types']
>['input'];

/** The type that a schema gives. */
export type SchemaOutput<Schema extends StandardSchema> = NonNullable<
  Schema['~standard']['types']
>['output'];

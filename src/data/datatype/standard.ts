// The Standard Schema and Standard JSON Schema interfaces, through which other libraries use ours.
import type { CodedIssue, DatatypeIssue } from './descriptor.js';
import { describeAsJsonSchema, type JsonSchema } from './json-schema/describe.js';
import type { Linked } from './link.js';

/** Version 1 of the Standard Schema interface, through which other libraries validate. */
export interface StandardSchemaProps<Value> {
  /** The version of the interface. */
  readonly version: 1;
  /** The library's name. */
  readonly vendor: string;
  /** Gives the value itself, or its issues. */
  readonly validate: (
    value: unknown,
  ) => { value: Value; issues?: undefined } | { issues: DatatypeIssue[] };
  /** Carries the types. It has no value. */
  readonly types?: { readonly input: Value; readonly output: Value };
}

/** Standard Schema and Standard JSON Schema, version 1, as a `Datatype` implements them. */
export interface DatatypeStandard<Input, Value> extends Pick<
  StandardSchemaProps<Value>,
  'version' | 'vendor'
> {
  /** Gives the valid value, or the issues. */
  readonly validate: (
    value: unknown,
  ) => { value: Value; issues?: undefined } | { issues: CodedIssue[] };
  /** Describes what `validate` takes and what it gives. */
  readonly jsonSchema: Readonly<
    Record<'input' | 'output', (options: { readonly target: string }) => JsonSchema>
  >;
  /** Carries the types. It has no value. */
  readonly types?: { readonly input: Input; readonly output: Value };
}

export function standardOf<Input, Value>(
  root: Linked,
  isConverting: boolean,
  validate: DatatypeStandard<Input, Value>['validate'],
): DatatypeStandard<Input, Value> {
  const describer =
    (io: 'input' | 'output') =>
    ({ target }: { target?: string } = {}): JsonSchema =>
      describeAsJsonSchema(root, { target: target as never, io, isForStringify: io === 'output' });
  return {
    version: 1,
    vendor: 'sundrykit',
    validate,
    jsonSchema: {
      input: describer(isConverting ? 'input' : 'output'),
      output: describer('output'),
    },
  };
}

/** The JavaScript type of each built-in datatype that has no parts. */
export interface SimpleDatatypes {
  /** `true` or `false`. */
  boolean: boolean;
  /** A finite number. */
  number: number;
  /** A safe integer. */
  integer: number;
  /** 0 to 255. */
  uInt8: number;
  /** 0 to 65,535. */
  uInt16: number;
  /** 0 to 4,294,967,295. */
  uInt32: number;
  /** -128 to 127. */
  int8: number;
  /** -32,768 to 32,767. */
  int16: number;
  /** -2,147,483,648 to 2,147,483,647. */
  int32: number;
  /** An unsigned 64-bit integer. */
  uInt64: bigint;
  /** A signed 64-bit integer. */
  int64: bigint;
  /** A number that is rounded to single precision when it is encoded. */
  float32: number;
  /** Any number, NaN and the infinities included. */
  float64: number;
  /** Any string. */
  string: string;
  /** A string of at most 255 UTF-16 units. */
  shortString: string;
  /** A valid date. */
  date: Date;
  /** Another name for `uint8Array`. */
  bytes: Uint8Array;
  /** An `Int8Array`. */
  int8Array: Int8Array;
  /** A `Uint8Array` or `Buffer`. */
  uint8Array: Uint8Array;
  /** An `Int16Array`. */
  int16Array: Int16Array;
  /** A `Uint16Array`. */
  uint16Array: Uint16Array;
  /** An `Int32Array`. */
  int32Array: Int32Array;
  /** A `Uint32Array`. */
  uint32Array: Uint32Array;
  /** A `Float32Array`. */
  float32Array: Float32Array;
  /** A `Float64Array`. */
  float64Array: Float64Array;
  /** A function. It is never called, and cannot be encoded. */
  function: (...args: never[]) => unknown;
}

/** The name of a built-in datatype. */
export type BuiltInDatatype =
  | keyof SimpleDatatypes
  | 'enum'
  | 'array'
  | 'object'
  | 'record'
  | 'map'
  | 'union'
  | 'literal'
  | 'tuple'
  | 'set'
  | 'unknown';

/** A datatype as plain data. An option that its `t` does not have is refused. */
export interface Descriptor {
  /** The name of a built-in or registered datatype. */
  readonly t: BuiltInDatatype | (string & {});
  /** Accepts `undefined`, and lets a property be absent. */
  readonly optional?: boolean;
  /** Accepts `null`. */
  readonly nullable?: boolean;
  /** The value to start from, and to use in place of one that is missing or beyond repair. */
  readonly default?: unknown;
  /** A name for people. */
  readonly label?: string;
  /** Help for people. */
  readonly description?: string;
  /** Anything of your own. */
  readonly meta?: unknown;
  /** The lowest number or earliest date. */
  readonly min?: number | bigint | Date;
  /** The highest number or latest date. */
  readonly max?: number | bigint | Date;
  /** The fewest UTF-16 units, items or entries. */
  readonly minLength?: number;
  /** The most UTF-16 units, items or entries. */
  readonly maxLength?: number;
  /** A regular expression, with the `u` flag, that a string must contain a match of. */
  readonly pattern?: string;
  /** The values of an `enum`. */
  readonly values?: readonly (string | number | boolean | null)[];
  /** The items of an `array`, or the values of a `record` or `map`. */
  readonly type?: Descriptor;
  /** The keys of a `map`. By default they are strings. */
  readonly key?: Descriptor;
  /** The members of a `union`. A value belongs to the first that accepts it. */
  readonly types?: readonly Descriptor[];
  /** The properties of an `object`. */
  readonly properties?: readonly NamedDescriptor[];
  /** Makes an `object` refuse the properties that it does not list. */
  readonly strict?: boolean;
  /** The further options that {@link DescriptorOptions} lists, and those of a custom datatype. */
  readonly [option: string]: unknown;
}

/** The formats that a string can be held to. */
export type StringFormat =
  | 'email'
  | 'uuid'
  | 'url'
  | 'uri'
  | 'hostname'
  | 'date'
  | 'time'
  | 'date-time'
  | 'local-time'
  | 'local-date-time'
  | 'ipv4'
  | 'ipv6'
  | 'ip';

/** A rule of your own. It is asked only about values that keep all the other rules. */
export interface Refinement<Value = never> {
  /** Gives a truthy result for a valid value. It must not be async. */
  test(value: Value): unknown;
  /** The issue's message. */
  readonly message?: string | ((value: Value) => string);
  /** The part of the value that the issue is reported at, such as `['repeatedPassword']`. */
  readonly path?: readonly (string | number)[] | ((value: Value) => readonly (string | number)[]);
  /** The issue's code. @defaultValue 'custom' */
  readonly code?: string;
}

/** What the `refine` option takes: tests, with or without their messages. */
export type Refine<Value = never> =
  | ((value: Value) => unknown)
  | Refinement<Value>
  | readonly (((value: Value) => unknown) | Refinement<Value>)[];

/** Every option of the built-in datatypes. `Part` is what describes a part of the value. */
export interface DescriptorOptions<Part> extends Pick<
  Descriptor,
  | 'optional'
  | 'nullable'
  | 'default'
  | 'label'
  | 'description'
  | 'meta'
  | 'min'
  | 'max'
  | 'minLength'
  | 'maxLength'
  | 'pattern'
  | 'values'
  | 'strict'
> {
  /** A property's name. */
  readonly n?: string;
  /** A property's earlier names, under which stored binaries may have it. */
  readonly aliases?: readonly string[];
  /** Your words for all issues of this value, or for those with certain codes. */
  readonly message?: string | { readonly [Code in IssueCode]?: string };
  /** Rules of your own. */
  readonly refine?: Refine;
  /** Names that `t` can use within this descriptor. A definition may use its own name. */
  readonly define?: Readonly<Record<string, Part>>;
  /** A number must be greater than this. */
  readonly above?: number;
  /** A number must be less than this. */
  readonly below?: number;
  /** A number must be a multiple of this, in decimal: 0.3 is one of 0.1. */
  readonly multipleOf?: number;
  /** The form of a string. */
  readonly format?: StringFormat;
  /** What a string's lengths count. @defaultValue 'code-unit' */
  readonly unit?: 'code-unit' | 'code-point';
  /** The value of a `literal`. */
  readonly value?: string | number | boolean | null;
  /** Refuses an `array` or `tuple` that has two items of equal content. */
  readonly unique?: boolean;
  /** Makes `convert` and `coerce` drop the properties that an `object` does not list. */
  readonly strip?: boolean;
  /** The property that tells the members of a `union` apart. */
  readonly tag?: string;
  /** The items of an `array` or `set`, or the values of a `record` or `map`. */
  readonly type?: Part;
  /** The keys of a `record` or `map`. By default they are any strings. */
  readonly key?: Part;
  /** The properties that an `object` does not list, or the items after those of a `tuple`. */
  readonly rest?: Part;
  /** The members of a `union`, or the items of a `tuple`. */
  readonly types?: readonly Part[];
  /** The properties of an `object`. */
  readonly properties?: readonly Part[];
}

/** A property of an object. */
export interface NamedDescriptor extends Descriptor {
  /** The property's name. */
  readonly n: string;
}

/** One way in which a value is not valid. */
export interface DatatypeIssue {
  /** The keys and indexes that lead to the part at fault. */
  readonly path: (string | number)[];
  /** The rule, such as "must be an integer from 0 to 255, got 300". It never quotes a string. */
  readonly message: string;
}

/** Which kind of rule a value breaks. A refinement may bring a code of its own. */
export type IssueCode =
  | 'missing'
  | 'invalid_type'
  | 'invalid_value'
  | 'invalid_format'
  | 'invalid_key'
  | 'invalid_tag'
  | 'too_small'
  | 'too_big'
  | 'not_multiple'
  | 'duplicate'
  | 'unknown_key'
  | 'custom'
  | (string & {});

/** An issue as a `Datatype` reports it. */
export interface CodedIssue extends DatatypeIssue {
  /** Which kind of rule is broken. Unlike the message, it stays the same from release to release. */
  readonly code: IssueCode;
}

/** Gives other words for an issue, or `undefined` to keep ours. */
export type IssueMessage = (issue: CodedIssue, descriptor: Descriptor) => string | undefined;

/** What a custom datatype's codec gets beside its buffer. */
export interface BinaryContext {
  /** A view of the whole buffer. */
  readonly view: DataView;
  /** A position for the codec's own use. It starts at 0. */
  offset: number;
}

/** A datatype written as functions. Each gets the descriptor that names it as `options`. */
export interface CustomDatatype<Value = unknown> {
  /** The options that it takes: names, or descriptors that their values must fit. */
  readonly props?: readonly (string | NamedDescriptor)[];
  /** Whether a value is valid. */
  validate(value: unknown, options: Descriptor): boolean;
  /** Gives the default value. */
  getDef?(options: Descriptor): Value;
  /** Makes a valid value from one that is not. */
  setValid?(value: unknown, options: Descriptor): Value;
  /** Describes the values for `toJsonSchema`. */
  toJsonSchema?(options: Descriptor): Record<string, unknown>;
  /** The number of bytes that `toBinary` needs. */
  getBinarySize?(value: Value, options: Descriptor): number;
  /** Writes a value into a buffer of that size. */
  toBinary?(value: Value, buffer: ArrayBuffer, context: BinaryContext, options: Descriptor): void;
  /** Reads a value from a buffer that holds it alone. */
  fromBinary?(buffer: ArrayBuffer, context: BinaryContext, options: Descriptor): Value;
}

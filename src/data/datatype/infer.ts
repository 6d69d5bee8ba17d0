import type { Descriptor, SimpleDatatypes } from './descriptor.js';

/**
 * The types of registered datatypes by name. Add yours with `declare module 'sundrykit/data'`;
 * a name that is not here gives `unknown`.
 */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- filled by its users
export interface RegisteredDatatypes {}

/** A descriptor of which the compiler knows only the values, such as that of a `pick`. */
export interface Described<Value, Input = Value> extends Descriptor {
  /** Carries the types. It has no value. */
  readonly '~types': { readonly valid: Value; readonly convertible: Input };
}

/** Whether a type is that of the valid values, or of those that `convert` makes valid. */
export type InferMode = 'valid' | 'convertible';

/** The type of the values that a descriptor, or a `Datatype`, accepts. */
export type Infer<D> = InferIn<D, unknown, 'valid'>;

/** The type of the values that `convert` takes: text will do, and so will a missing default. */
export type InferInput<D> = InferIn<D, unknown, 'convertible'>;

/** {@link Infer}, among the definitions in `Names`. */
export type InferIn<D, Names, Mode extends InferMode> = D extends {
  '~types': { [M in Mode]: infer Known };
}
  ? Known | InferAbsent<D, Mode>
  : D extends { descriptor: infer Inner }
    ? InferIn<Inner, unknown, Mode>
    : | InferPresent<
          D,
          D extends { define: infer Defined } ? Defined & Omit<Names, keyof Defined> : Names,
          Mode
        >
      | InferAbsent<D, Mode>;

/** What `optional`, `nullable` and `default` add. */
export type InferAbsent<D, Mode> =
  | (D extends { optional: true } ? undefined : never)
  | (D extends { nullable: true } ? null : never)
  | ([D, Mode] extends [{ default: unknown }, 'convertible'] ? undefined : never);

/** What `convert` takes in place of a value without parts. */
export type InferText<Value, Mode> = Mode extends 'valid'
  ? never
  : Value extends bigint
    ? string | number
    : Value extends number | boolean | Date
      ? string
      : Value extends ArrayBufferView
        ? number[]
        : never;

/** {@link Infer}, before `optional` and `nullable`. */
export type InferPresent<D, Names = unknown, Mode extends InferMode = 'valid'> = D extends {
  t: infer Name;
}
  ? Name extends keyof Names
    ? InferIn<Names[Name], Names, Mode>
    : Name extends keyof SimpleDatatypes
      ? SimpleDatatypes[Name] | InferText<SimpleDatatypes[Name], Mode>
      : Name extends keyof RegisteredDatatypes
        ? RegisteredDatatypes[Name]
        : Name extends string
          ? InferComposite<D, Names, Mode>
          : InferIn<Name, unknown, Mode>
  : unknown;

/** The type of a built-in datatype that depends on its options. */
export type InferComposite<D, Names, Mode extends InferMode> = D extends {
  t: 'enum';
  values: readonly (infer Value)[];
}
  ? Value | InferText<Value, Mode>
  : D extends { t: 'literal'; value: infer Value }
    ? Value | InferText<Value, Mode>
    : D extends { t: 'array'; type: infer Item }
      ? InferIn<Item, Names, Mode>[]
      : D extends { t: 'set'; type: infer Item }
        ? | Set<InferIn<Item, Names, Mode>>
          | (Mode extends 'valid' ? never : InferIn<Item, Names, Mode>[])
        : D extends { t: 'tuple'; types: infer Items extends readonly unknown[] }
          ? [
              ...InferItems<Items, Names, Mode>,
              ...(D extends { rest: infer Rest } ? InferIn<Rest, Names, Mode>[] : []),
            ]
          : D extends { t: 'record'; type: infer Item }
            ? D extends { key: { t: 'enum'; values: readonly (infer Key extends string)[] } }
              ? { [Each in Key]?: InferIn<Item, Names, Mode> }
              : { [key: string]: InferIn<Item, Names, Mode> }
            : D extends { t: 'map'; type: infer Item }
              ? Map<
                  D extends { key: infer Key } ? InferIn<Key, Names, Mode> : string,
                  InferIn<Item, Names, Mode>
                >
              : D extends { t: 'union'; types: readonly (infer Member)[] }
                ? InferIn<Member, Names, Mode>
                : D extends {
                      t: 'object';
                      properties: readonly (infer Property extends { n: string })[];
                    }
                  ? D extends { rest: infer Rest }
                    ? InferObject<Property, Names, Mode> & {
                        [key: string]: InferIn<Rest | Property, Names, Mode>;
                      }
                    : InferObject<Property, Names, Mode>
                  : unknown;

/** The items of a tuple. The optional ones at its end may be left off. */
export type InferItems<
  Items extends readonly unknown[],
  Names,
  Mode extends InferMode,
> = Items extends readonly [...infer Head, infer Last extends { optional: true }]
  ? [...InferItems<Head, Names, Mode>, InferIn<Last, Names, Mode>?]
  : { -readonly [Index in keyof Items]: InferIn<Items[Index], Names, Mode> };

/** Whether a property may be left out, by its own options or by those of what it names. */
export type IsOptional<P, Names, Mode> = P extends { optional: infer Flag extends boolean }
  ? Flag
  : undefined extends InferAbsent<P, Mode>
    ? true
    : P extends { t: { descriptor: infer Inner } }
      ? IsOptional<Inner, unknown, Mode>
      : P extends { t: infer Name extends keyof Names }
        ? IsOptional<Names[Name], Names, Mode>
        : false;

/** The object that has a union of property descriptors. */
export type InferObject<
  Property extends { n: string },
  Names = unknown,
  Mode extends InferMode = 'valid',
> = {
  [P in Property as IsOptional<P, Names, Mode> extends true ? never : P['n']]: InferIn<
    P,
    Names,
    Mode
  >;
} & {
  [P in Property as IsOptional<P, Names, Mode> extends true ? P['n'] : never]?: InferIn<
    P,
    Names,
    Mode
  >;
} extends infer Joined
  ? { [Key in keyof Joined]: Joined[Key] }
  : never;

/** An object's type after `pick`, `omit`, `partial` or `extend`. */
export type Reshaped<Value, Dropped, Loosened = never, Added = unknown> = Value extends object
  ? {
      [
        Key in keyof Value as Key extends Dropped | Loosened | keyof Added ? never : Key
      ]: Value[Key];
    } & {
      [Key in keyof Value as Key extends Loosened ? Key : never]?: Value[Key] | undefined;
    } & Added extends infer Joined
    ? { [Key in keyof Joined]: Joined[Key] }
    : never
  : Value;

/** The names of an object's properties. Any string will do for a descriptor of unknown type. */
export type PropertyName<D> =
  unknown extends Infer<D> ? string : keyof NonNullable<Infer<D>> & string;

/** The descriptor that `pick`, `omit` and `partial` give. */
export type Derived<D, Dropped, Loosened = never> = Described<
  Reshaped<Infer<D>, Dropped, Loosened>,
  Reshaped<InferInput<D>, Dropped, Loosened>
>;

/** The descriptor that `extend` gives. */
export type Extended<D, Property extends { n: string }> = Described<
  Reshaped<Infer<D>, never, never, InferObject<Property>>,
  Reshaped<InferInput<D>, never, never, InferObject<Property, unknown, 'convertible'>>
>;

/** A description as plain data. It is a look-up so that it is `D` itself in generic code. */
export type DescriptorOf<D> = {
  plain: D;
  composed: Described<Infer<D>, InferInput<D>>;
}[D extends Descriptor ? 'plain' : 'composed'];

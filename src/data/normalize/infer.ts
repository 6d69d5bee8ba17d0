// The types that follow from a schema. None of this exists at run time.

/** What a builder has been told, as types. */
export interface EntityTypes<
  Input = unknown,
  Value = unknown,
  Name = unknown,
  Id = unknown,
  Link = [unknown, unknown],
> {
  /** What `normalize` takes. */
  input: Input;
  /** The entity after preprocessing. */
  value: Value;
  /** The table's name. */
  name: Name;
  /** A reference to the entity. */
  id: Id;
  /** A union of `[property, relation]`. The property is `null` for what `define` added. */
  link: Link;
}

/** A schema or a builder. */
export interface EntitySource<Types = unknown> {
  /** Carries the types. It has no value. */
  readonly '~entity': Types;
}

/** The entities, and the names of entities, that a relation mentions. */
export type RelationTargets<R> =
  R extends EntitySource<infer Types>
    ? Types
    : R extends { item: infer Item }
      ? RelationTargets<Item>
      : R extends { members: infer Members }
        ? RelationTargets<Members[keyof Members]>
        : R extends { fields: infer Fields }
          ? RelationTargets<Fields[keyof Fields]>
          : R extends () => infer Later
            ? RelationTargets<Later>
            : R;

/** The entities that can be reached from `Next`, itself included. */
export type ReachableEntities<Next extends EntityTypes, Seen extends EntityTypes = never> = [
  Next,
] extends [never]
  ? Seen
  : ReachableEntities<
      Extract<
        Exclude<RelationTargets<Next['link'][1]>, { name: (Seen | Next)['name'] }>,
        EntityTypes
      >,
      Seen | Next
    >;

/** One of the entity types of what a relation refers to, with names looked up among `All`. */
export type TargetType<R, All, Key extends keyof EntityTypes> = Extract<
  R extends string ? Extract<All, { name: R }> : RelationTargets<R>,
  EntityTypes
>[Key];

/** What a property of type `Value` becomes under a relation. */
export type EntityReference<Value, R, All> = Value extends null | undefined
  ? Value
  : R extends { kind: 'array'; item: infer Item }
    ? EntityReference<Value extends readonly (infer Each)[] ? Each : unknown, Item, All>[]
    : R extends { kind: 'object'; item: infer Item }
      ? { [Key in keyof Value]: EntityReference<Value[Key], Item, All> }
      : R extends { fields: infer Fields }
        ? {
            [Key in keyof Value]: Key extends keyof Fields
              ? EntityReference<Value[Key], Fields[Key], All>
              : Value[Key];
          }
        : R extends { members: infer Members }
          ? {
              [Tag in keyof Members]: { id: TargetType<Members[Tag], All, 'id'>; schema: Tag };
            }[keyof Members]
          : TargetType<R, All, 'id'>;

/** What a reference of type `Value` becomes again under a relation. */
export type ReferredValue<Value, R, All> = Value extends null | undefined
  ? Value
  : R extends { item: infer Item }
    ? { [Key in keyof Value]: ReferredValue<Value[Key], Item, All> }
    : R extends { fields: infer Fields }
      ? {
          [Key in keyof Value]: Key extends keyof Fields
            ? ReferredValue<Value[Key], Fields[Key], All>
            : Value[Key];
        }
      : TargetType<R extends { members: infer Members } ? Members[keyof Members] : R, All, 'value'>;

/** The entities that can be reached from a relation. */
export type EntitiesIn<R> = ReachableEntities<Extract<RelationTargets<R>, EntityTypes>>;

/** What a single reference can be. A name or a function cannot be checked where it is written. */
export type RelationInput<R> = R extends string | CallableFunction
  ? object
  : R extends EntitySource<{ input: infer Input }>
    ? Input
    : R extends { members: infer Members }
      ? RelationInput<Members[keyof Members]>
      : never;

/** Whether a relation can process a property of type `Value`. An id may stand for an entity. */
export type RelationFits<Value, R> = Value extends null | undefined
  ? true
  : R extends { kind: infer Kind; item: infer Item }
    ? Value extends readonly (infer Each)[]
      ? Kind extends 'array'
        ? RelationFits<Each, Item>
        : false
      : Kind extends 'object'
        ? RelationFits<Value[keyof Value], Item>
        : false
    : Value extends readonly unknown[]
      ? false
      : R extends { fields: infer Fields }
        ? {
            [Key in keyof Fields]: Key extends keyof Value
              ? RelationFits<Value[Key], Fields[Key]>
              : false;
          }[keyof Fields]
        : Value extends RelationInput<R> | string | number
          ? true
          : false;

/** An entity as it is stored: with ids in place of the entities inside it. */
export type EntityRow<Value, Link extends [unknown, unknown], All> = {
  [Key in keyof Value]: Key extends Link[0]
    ? EntityReference<Value[Key], Extract<Link, [Key, unknown]>[1], All>
    : Value[Key];
};

/** The tables of a set of entities, by name. */
export type EntityTables<All extends EntityTypes> = {
  [Each in All as Each['name'] & string]: Record<
    string,
    EntityRow<Each['value'], Each['link'], All>
  >;
};

/** The `entities` that a schema gives: `EntitiesOf<typeof articles>`. */
export type EntitiesOf<Source extends EntitySource<EntityTypes>> = EntityTables<
  ReachableEntities<Source['~entity']>
>;

/** `Input`, unless the schema refers to a name that no entity in it has. */
export type WhenComplete<All extends EntityTypes, Input> =
  Exclude<Extract<RelationTargets<All['link'][1]>, string>, All['name']> extends infer Missing
    ? [Missing] extends [never]
      ? Input
      : { 'define an entity with this name': Missing }
    : never;

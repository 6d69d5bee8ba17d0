import { checkOneOf, invalidArgument } from '../../core/checks/check.js';
import { isPlainObject, isRecord } from '../../core/values/record.js';
import { denormalize } from './denormalize.js';
import { definitionOf, linkGraph, type Graph, type Shape } from './graph.js';
import type {
  EntitySource,
  EntityTables,
  EntityTypes,
  ReachableEntities,
  WhenComplete,
} from './infer.js';
import { Normalizer } from './normalize.js';

/** Nested data, taken apart. */
export interface Normalized<Result, Entities> {
  /** The id, or ids, of the input. */
  result: Result;
  /** A table for every entity of the schema, with its rows by id. */
  entities: Entities;
}

/** Options for {@link Schema.denormalize}. */
export interface DenormalizeOptions {
  /**
   * What to do with a reference that has no row: throw `ERR_MISSING_ENTITY`, keep the id, drop it
   * from its array or object, or use what a function gives. @defaultValue 'throw'
   */
  readonly onMissing?:
    'throw' | 'keep' | 'drop' | ((id: string | number, table: string) => unknown);
}

/** Takes nested data apart into tables, and puts it together again. */
export interface Schema<Types extends EntityTypes> extends EntitySource<Types> {
  /** Takes one entity apart. The input is not changed. */
  normalize(
    input: WhenComplete<ReachableEntities<Types>, Types['input']>,
  ): Normalized<Types['id'], EntityTables<ReachableEntities<Types>>>;
  /** Takes the items of an array or other iterable, or the values of an object, apart. */
  normalizeMany(
    inputs: WhenComplete<
      ReachableEntities<Types>,
      Iterable<Types['input']> | Readonly<Record<string, Types['input']>>
    >,
  ): Normalized<Types['id'][], EntityTables<ReachableEntities<Types>>>;
  /** Rebuilds nested data from an id, or a list of ids. Each row gives one object. */
  denormalize<Result extends string | number | readonly (string | number)[]>(
    result: Result,
    entities: Partial<EntityTables<ReachableEntities<Types>>>,
    options?: DenormalizeOptions,
  ): Result extends readonly unknown[] ? Types['value'][] : Types['value'];
}

/**
 * Finishes an entity that has an id and a name.
 *
 * @example
 * ```ts
 * const users = buildSchema(entity<User>().id('id').name('users'));
 * const posts = buildSchema(entity<Post>().id('id').name('posts').prop('author', users));
 * const { result, entities } = posts.normalize(post);
 * ```
 */
export function buildSchema<Types extends EntityTypes<unknown, unknown, string, string | number>>(
  builder: EntitySource<Types>,
): Schema<Types> {
  const definition = definitionOf(builder);
  // Linked at first use, when the schemas that it refers to lazily exist.
  let linked: Graph | undefined;
  const graph = (): Graph => (linked ??= linkGraph(definition));

  return {
    definition,
    normalize(input: unknown) {
      const normalizer = new Normalizer(graph());
      return normalizer.finish(normalizer.add(graph()[0], input));
    },
    normalizeMany(inputs: Iterable<unknown>) {
      const normalizer = new Normalizer(graph());
      const [root] = graph();
      let result;
      if (Symbol.iterator in Object(inputs) && typeof inputs === 'object') {
        result = [...inputs].map((input, index) => normalizer.add(root, input, index));
      } else if (isPlainObject(inputs)) {
        result = Object.keys(inputs).map((key) => normalizer.add(root, inputs[key], key, inputs));
      } else {
        throw invalidArgument('normalizeMany', 'inputs must be an array or an object', inputs);
      }
      return normalizer.finish(result);
    },
    denormalize(result: unknown, entities: never, options: DenormalizeOptions = {}) {
      const { onMissing = 'throw' } = options;
      if (typeof onMissing !== 'function') {
        checkOneOf('denormalize', { onMissing }, ['throw', 'keep', 'drop']);
      }
      if (!isRecord(entities)) {
        throw invalidArgument('denormalize', 'entities must be an object', entities);
      }
      const [item] = graph();
      const root: Shape = Array.isArray(result) ? { kind: 'array', item } : item;
      return denormalize(root, result, entities, onMissing);
    },
  } as never;
}

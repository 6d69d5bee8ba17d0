import { invalidArgument } from '../../../core/checks/check.js';
import { isRecord } from '../../../core/values/record.js';
import { Nodes } from '../build.js';
import { Datatype, type DatatypeOptions } from '../datatype.js';
import type { Descriptor } from '../descriptor.js';
import { linkDescriptor, type Linked } from '../link.js';
import { PART_LISTS, PARTS } from '../options.js';
import { isSchema } from './keywords.js';
import { areDisjoint } from './overlap.js';
import { unsupported, type Keywords } from './schema-document.js';
import { Translator } from './translate.js';

/** Options for {@link datatypeFromJsonSchema}. */
export interface FromJsonSchemaOptions extends DatatypeOptions {
  /** The formats to leave unchecked. Any other that a Datatype lacks is refused. */
  readonly ignoreFormats?: readonly string[];
}

type Fields = Record<string, unknown>;

/** Every descriptor that is written in some others, each once. */
function descriptorsIn(roots: readonly Descriptor[]): Fields[] {
  const found = new Set<Fields>(roots);
  for (const each of found) {
    for (const key of [...PARTS, ...PART_LISTS]) {
      for (const part of [each[key] ?? []].flat()) found.add(part as Fields);
    }
  }
  return [...found];
}

/** Builds some descriptors among the definitions, so that questions can be asked of them. */
function built(types: readonly unknown[], define: object): [Linked[], Nodes] {
  const { root } = linkDescriptor({ t: 'tuple', types, define }, { usesRegistry: false });
  return [[...root.types!], new Nodes(root, false, 256)];
}

/** To JSON Schema a default is only a note, and many do not fit. Those move to `meta`. */
function settleDefaults(all: readonly Fields[], define: object): void {
  const holders = all.filter((each) => each.default !== undefined);
  const defaults = holders.map((each) => each.default);
  for (const each of holders) delete each.default;
  const [linked, nodes] = built(holders, define);
  for (const [i, each] of holders.entries()) {
    if (nodes.of(linked[i]).test(defaults[i])) each.default = defaults[i];
    else each.meta = { ...(each.meta as object), default: defaults[i] };
  }
}

function checkExclusive({ exclusive, define }: Translator): void {
  const [linked, nodes] = built(
    exclusive.flatMap(({ members }) => members),
    define,
  );
  for (const { pointer, members } of exclusive) {
    const own = linked.splice(0, members.length);
    if (own.every((a, i) => own.slice(0, i).every((b) => areDisjoint(a, b, nodes)))) continue;
    const reason =
      'has members that a value might fit two of; tell them apart by a type or a tag, or use anyOf';
    throw unsupported(pointer, 'oneOf', reason);
  }
}

/**
 * Makes the Datatype that accepts what a JSON Schema accepts, from draft 4 to 2020-12. What it
 * cannot express gives `ERR_UNSUPPORTED`, with `details.keyword` and `details.pointer`.
 *
 * @example
 * ```ts
 * const port = datatypeFromJsonSchema({ type: 'integer', minimum: 1, maximum: 65535 });
 * port.convert('8080'); // 8080
 * ```
 */
export function datatypeFromJsonSchema(
  schema: object | boolean,
  options: FromJsonSchemaOptions = {},
): Datatype {
  const action = 'datatypeFromJsonSchema';
  const { ignoreFormats = [] } = options;
  if (!isSchema(schema)) throw invalidArgument(action, 'schema must be an object', schema);
  if (!Array.isArray(ignoreFormats)) {
    throw invalidArgument(action, 'ignoreFormats must be a list of names', ignoreFormats);
  }
  const translator = new Translator(schema as Keywords, ignoreFormats);
  const root = translator.translateRoot();
  if (!root) throw unsupported('#', isRecord(schema) ? 'the schema' : 'false', 'accepts no value');
  const { define, exclusive } = translator;
  const members = exclusive.flatMap((each) => each.members);
  settleDefaults(descriptorsIn([root, ...Object.values(define), ...members]), define);
  checkExclusive(translator);
  // Linked here, so that no registered datatype takes the place of a built-in one.
  const linked = linkDescriptor({ ...root, define }, { usesRegistry: false }).root;
  return new Datatype(linked as Descriptor, options);
}

import { showValue } from '../../core/checks/check.js';
import { limitExceeded } from '../../core/checks/limit.js';
import { getOwn, isRecord } from '../../core/values/record.js';
import type { Place } from '../path.js';
import { orAbsent, union } from './choices.js';
import { array, dictionary } from './collections.js';
import { compile } from './compile.js';
import { copyOf } from './copy.js';
import type { CustomDatatype, Descriptor } from './descriptor.js';
import { type BuildPart, type Kind, type Node } from './node.js';
import { numberKinds } from './numbers.js';
import { object } from './object.js';
import { checkNames, checkOptions, invalidDatatype } from './options.js';
import { isCustom, registry, resolveDatatype } from './registry.js';
import { customNode, scalarKinds } from './scalars.js';

/** Keeps building, and the generated code, within the call stack. */
const MAX_NESTING = 200;

let kinds: Record<string, Kind> | undefined;

export function builtInKinds(): Record<string, Kind> {
  return (kinds ??= {
    ...numberKinds(),
    ...scalarKinds(),
    object,
    array,
    record: dictionary(false),
    map: dictionary(true),
    union,
  });
}

/** Checks a descriptor, and makes the nodes that do its work. */
export function buildNode(root: unknown, isCompiled: boolean, maxDepth: number): Node {
  /** Registered names give the same parts each time, so a part that is here may be a recursion. */
  const built = new Map<unknown, Node>();
  /** Defaults are checked last, when a recursive datatype is whole. */
  const defaults: [Node, unknown, Place][] = [];
  let nesting = 0;
  let depth = 0;

  /** Stands for a part that contains itself, and counts how deep a value goes into it. */
  function recursion(descriptor: Descriptor): Node {
    const { optional } = resolveDatatype(descriptor);
    const node: Record<string, unknown> = {
      expected: `a valid ${descriptor.t}`,
      hasParts: true,
      optional,
    };
    for (const name of [
      'test',
      'write',
      'read',
      'convert',
      'initial',
      'explain',
      'distance',
      'loss',
    ] as const) {
      node[name] = (...args: unknown[]) => {
        try {
          if (++depth <= maxDepth) {
            return (built.get(descriptor)![name] as (...a: unknown[]) => unknown)?.(...args);
          }
          const what = `a value's depth`;
          throw limitExceeded('Datatype', { what, option: 'maxDepth', limit: maxDepth });
        } finally {
          depth--;
        }
      };
    }
    return node as unknown as Node;
  }

  function buildCustom(custom: CustomDatatype, descriptor: Descriptor, place: Place): Node {
    const props = custom.props ?? [];
    checkNames(
      descriptor,
      props.map((prop) => (typeof prop === 'string' ? prop : prop.n)),
      place,
    );
    for (const prop of props) {
      if (typeof prop === 'string' || descriptor[prop.n] === undefined) continue;
      const { test, expected } = build(prop, place);
      if (!test(descriptor[prop.n])) throw invalidDatatype(place, prop.n, `must be ${expected}`);
    }
    return customNode(custom, descriptor);
  }

  function buildPresent(descriptor: Descriptor, place: Place): Node {
    const custom = registry().get(descriptor.t);
    if (isCustom(custom)) return buildCustom(custom, descriptor, place);
    const [options, make] = getOwn(builtInKinds(), descriptor.t) ?? [];
    if (!make) {
      const problem = `must name a built-in or registered datatype, got ${showValue(descriptor.t)}`;
      throw invalidDatatype(place, 't', problem);
    }
    checkOptions(descriptor, options!, place);
    const part: BuildPart = (inner, ...keys) =>
      build(
        inner,
        keys.reduce<Place>((up, key) => ({ up, key }), place),
      );
    const node = make(descriptor, part);
    if (node.isImpossible)
      throw invalidDatatype(place, undefined, 'accepts no value in its bounds');
    if (isCompiled) compile(node);
    return node;
  }

  function build(given: unknown, place: Place): Node {
    if (!isRecord(given) || typeof given.t !== 'string') {
      const problem = `must be a descriptor such as { t: 'string' }, got ${showValue(given)}`;
      throw invalidDatatype(place, undefined, problem);
    }
    let node = built.get(given);
    if (node) return node;
    if (++nesting > MAX_NESTING) throw invalidDatatype(place, undefined, 'is nested too deeply');
    built.set(given, recursion(given as Descriptor));
    const descriptor = resolveDatatype(given as Descriptor);
    node = buildPresent(descriptor, place);
    if (descriptor.optional || descriptor.nullable) node = orAbsent(node, descriptor);
    const fallback = descriptor.default;
    if (fallback !== undefined) {
      defaults.push([node, fallback, place]);
      node = { ...node, initial: () => copyOf(fallback) };
    }
    built.set(given, node);
    nesting--;
    return node;
  }

  const node = build(root, undefined);
  for (const [{ test, expected }, value, place] of defaults) {
    if (!test(value)) throw invalidDatatype(place, 'default', `must be ${expected}`);
  }
  return node;
}

// Replaces every name and nested Datatype in a descriptor with what it stands for. All other code
// reads the result, in which recursion is a cycle of objects.
import { showValue } from '../../core/checks/check.js';
import { getOwn, isRecord, withoutUndefined } from '../../core/values/record.js';
import type { Place } from '../path.js';
import type { CustomDatatype, Descriptor, DescriptorOptions } from './descriptor.js';
import { customOptionNames, invalidDatatype, PART_LISTS, PARTS, USE_OPTIONS } from './options.js';
import { isCustom, registry, type Registered } from './registry.js';

/** A descriptor whose `t` is built in or custom, and whose parts are linked too. */
export interface Linked extends DescriptorOptions<Linked> {
  readonly t: string;
}

interface Link {
  /** The descriptor without the options of this one use. All uses of a definition share it. */
  readonly body: Linked;
  /** The name that it was reached by. */
  readonly name?: string;
  readonly custom?: CustomDatatype;
}

/** The names of the `define` options around a descriptor. */
interface Scope {
  readonly names: Fields;
  readonly outer?: Scope;
  /** What has been made of each descriptor that was written in this scope. */
  readonly uses: Map<unknown, Linked>;
  readonly bodies: Map<unknown, Linked>;
  readonly inner: Map<unknown, Scope>;
}

type Fields = Record<string, unknown>;

/** One step from a use to its definition: `{ t: 'age', max: 9 }`, and then what `age` names. */
interface Layer {
  readonly given: Fields;
  readonly scope: Scope;
  readonly name?: string;
  readonly isRegistered?: boolean;
}

// These are shared by all copies of the package, since a form's script file has a copy of its own.
const LINK = /* @__PURE__ */ Symbol.for('sundrykit.datatype.link');
const ROOT = /* @__PURE__ */ Symbol.for('sundrykit.datatype.root');

export const linkOf = (linked: Linked): Link => (linked as never)[LINK];
export const isLinked = (value: unknown): value is Linked => isRecord(value) && LINK in value;

/** The linked descriptor of a Datatype. Any other value has none. */
export const rootOf = (value: unknown): Linked | undefined => Object(value)[ROOT];

export function setRoot(datatype: object, root: Linked): void {
  Object.defineProperty(datatype, ROOT, { value: root });
}

function marked(fields: Fields, link: Partial<Link>): Linked {
  return Object.defineProperty(fields, LINK, { value: { body: fields, ...link } }) as never;
}

/** Another use of a linked descriptor, with other options of use such as `optional`. */
export const reused = (linked: Linked, options: Partial<Linked>): Linked =>
  marked(withoutUndefined({ ...linked, ...options }), linkOf(linked));

/** The name of a built-in datatype. A custom one may have the same `t`, and gives `'custom'`. */
export const kindOf = (linked: Linked): string => (linkOf(linked).custom ? 'custom' : linked.t);

const newScope = (names: Fields, outer?: Scope): Scope => ({
  names,
  outer,
  uses: new Map(),
  bodies: new Map(),
  inner: new Map(),
});

function scopeInside({ define }: Fields, outer: Scope): Scope {
  if (!isRecord(define)) return outer;
  if (!outer.inner.has(define)) outer.inner.set(define, newScope(define, outer));
  return outer.inner.get(define)!;
}

/** Whether a layer changes which values fit, and not only how it is used in one place. */
const hasOwnRules = ({ given }: Layer): boolean =>
  Object.keys(withoutUndefined(given)).some(
    (key) => key !== 't' && key !== 'define' && !USE_OPTIONS.includes(key),
  );

function merged(layers: readonly Layer[], own: readonly string[]): Fields {
  const inward = layers.map(({ given }) => withoutUndefined(given)).reverse();
  const fields: Fields = inward.reduce((all, given) => ({ ...all, ...given }));
  fields.t = inward[0].t;
  if (!own.includes('define') && isRecord(fields.define)) delete fields.define;
  // A refinement adds to those of the definition, where any other option replaces.
  const refinements = inward.filter((given) => 'refine' in given).map(({ refine }) => refine);
  if (!own.includes('refine') && refinements.length > 1) fields.refine = refinements.flat();
  return fields;
}

class Linker {
  /** Whether the descriptor held anything but plain descriptors. */
  isComposed = false;
  private readonly outermost = newScope({});
  /** Parts are linked from a list, so that neither a cycle nor great depth fills the call stack. */
  private readonly pending: (() => void)[] = [];

  constructor(private readonly registered: ReadonlyMap<string, Registered>) {}

  linkAll(root: unknown): Linked {
    const linked = this.link(root, this.outermost, undefined);
    for (const job of this.pending) job();
    return linked;
  }

  private link(given: unknown, scope: Scope, place: Place): Linked {
    const finished = isLinked(given) ? given : rootOf(given);
    if (finished) {
      this.isComposed = true;
      return finished;
    }
    if (!scope.uses.has(given)) {
      scope.uses.set(given, this.use(this.layersOf(given, scope, place), place));
    }
    return scope.uses.get(given)!;
  }

  private layersOf(given: unknown, scope: Scope, place: Place): Layer[] {
    const layers: Layer[] = [];
    let next: Layer | undefined = { given: given as Fields, scope };
    while (next) {
      const fields: Fields = (rootOf(next.given) as Fields | undefined) ?? next.given;
      if (!isRecord(fields) || (typeof fields.t !== 'string' && !rootOf(fields.t))) {
        const problem = `must be a descriptor such as { t: 'string' }, got ${showValue(fields)}`;
        throw invalidDatatype(place, undefined, problem);
      }
      if (layers.some((layer) => layer.given === fields)) {
        throw invalidDatatype(place, 't', `names ${showValue(next.name)}, which is only itself`);
      }
      const layer: Layer = { ...next, given: fields, scope: scopeInside(fields, next.scope) };
      layers.push(layer);
      if (isLinked(fields)) this.isComposed = true;
      next = isLinked(fields) ? undefined : this.definitionOf(layer);
    }
    return layers;
  }

  private definitionOf({ given: { t }, scope }: Layer): Layer | undefined {
    if (typeof t !== 'string') return { given: t as Fields, scope };
    for (let each: Scope | undefined = scope; each; each = each.outer) {
      const given = getOwn(each.names, t) as Fields | undefined;
      if (given !== undefined) return { given, scope: each, name: t };
    }
    const registered = this.registered.get(t);
    if (!registered || isCustom(registered)) return undefined;
    return { given: registered, scope: this.outermost, name: t, isRegistered: true };
  }

  private use(layers: readonly Layer[], place: Place): Linked {
    const { given: base } = layers.at(-1)!;
    const registered = isLinked(base) ? linkOf(base).custom : this.registered.get(base.t as string);
    if (isCustom(registered)) {
      return marked(merged(layers, customOptionNames(registered)), { custom: registered });
    }
    const body = this.body(layers, place);
    return marked(this.withParts(merged(layers, []), layers, place), linkOf(body));
  }

  private body(layers: readonly Layer[], place: Place): Linked {
    const start = layers.findIndex((layer, i) => hasOwnRules(layer) || i === layers.length - 1);
    const { given, scope, name } = layers[start];
    if (isLinked(given)) return linkOf(given).body;
    // Each use of a registered name stays apart, since `maxDepth` counts its recursion by use.
    const isShared = !layers.slice(0, start + 1).some(({ isRegistered }) => isRegistered);
    if (isShared && scope.bodies.has(given)) return scope.bodies.get(given)!;
    const fields = merged(layers.slice(start), []);
    for (const option of USE_OPTIONS) delete fields[option];
    const body = marked(this.withParts(fields, layers, place), { name });
    if (isShared) scope.bodies.set(given, body);
    return body;
  }

  /** Each part is looked up in the scope of the layer that it was written in. */
  private withParts(fields: Fields, layers: readonly Layer[], up: Place): Fields {
    const scopeOf = (key: string): Scope =>
      layers.find(({ given }) => given[key] !== undefined)!.scope;
    this.pending.push(() => {
      for (const key of PARTS) {
        if (isRecord(fields[key])) fields[key] = this.link(fields[key], scopeOf(key), { up, key });
      }
      for (const key of PART_LISTS) {
        const parts = fields[key];
        if (!Array.isArray(parts)) continue;
        fields[key] = Array.from(parts, (part, index) =>
          this.link(part, scopeOf(key), { up: { up, key }, key: index }),
        );
      }
    });
    return fields;
  }
}

export function linkDescriptor(
  descriptor: unknown,
  { usesRegistry = true } = {},
): { root: Linked; isComposed: boolean } {
  const linker = new Linker(usesRegistry ? registry() : new Map());
  return { root: linker.linkAll(descriptor), isComposed: linker.isComposed };
}

/** A linked descriptor is a valid `Descriptor` too, and is shown to callbacks as one. */
export const asDescriptor = (linked: Linked): Descriptor => linked as unknown as Descriptor;

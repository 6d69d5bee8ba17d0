import { showValue } from '../../core/checks/check.js';
import { limitExceeded } from '../../core/checks/limit.js';
import { getOwn } from '../../core/values/record.js';
import type { Place } from '../path.js';
import { withAbsence } from './absence.js';
import { compile } from './compile.js';
import type { CustomDatatype } from './descriptor.js';
import { customNode } from './kinds/custom.js';
import { builtInKinds } from './kinds/table.js';
import { asDescriptor, linkDescriptor, linkOf, reused, type Linked } from './link.js';
import type { BuildPart, Node } from './node.js';
import { checkCustomOptions, checkOptions, customOptionNames, invalidDatatype } from './options.js';
import { refinementsOf, withRules } from './rules.js';

/** Keeps building, and the generated code, within the call stack. */
const MAX_NESTING = 200;

const FORWARDED = [
  'test',
  'write',
  'read',
  'repair',
  'initial',
  'explain',
  'distance',
  'fault',
  'loss',
] as const;

/** Checks a linked descriptor, and makes the nodes that do its work. */
export class Nodes {
  readonly root: Node;
  /** Whether `convert` may change a value that is valid already. */
  changesValidValues = false;
  private readonly uses = new Map<Linked, Node>();
  /** A body that is here while it is still being built is a recursion. */
  private readonly bodies = new Map<Linked, Node>();
  /** Defaults are checked last, when a recursive datatype is whole. */
  private readonly defaults: [Node, unknown, Place][] = [];
  private nesting = 0;
  private depth = 0;

  constructor(
    root: Linked,
    private readonly isCompiled: boolean,
    private readonly maxDepth: number,
  ) {
    this.root = this.build(root, undefined);
    for (const [{ test, expected }, value, place] of this.defaults) {
      if (!test(value)) throw invalidDatatype(place, 'default', `must be ${expected}`);
      this.changesValidValues ||= test(undefined);
    }
  }

  /** The node of one of the root's parts. */
  of(part: Linked): Node {
    return this.build(part, undefined);
  }

  /** The node of a part's values other than the `null` and `undefined` of its own options. */
  ofBody(part: Linked): Node {
    return this.bodies.get(linkOf(part).body)!;
  }

  /** Wraps a function that goes one level deeper into a recursive value. */
  readonly deeper = <Fn extends (...args: never[]) => unknown>(step: Fn): Fn =>
    ((...args) => {
      try {
        if (++this.depth <= this.maxDepth) return step(...args);
        const what = `a value's depth`;
        throw limitExceeded('Datatype', { what, option: 'maxDepth', limit: this.maxDepth });
      } finally {
        this.depth--;
      }
    }) as Fn;

  private build(use: Linked, place: Place): Node {
    if (this.uses.has(use)) return this.uses.get(use)!;
    const { body, custom } = linkOf(use);
    const own = custom ? this.checkCustom(custom, use, place) : this.checkBuiltIn(use, place);
    if (!this.bodies.has(body)) {
      if (++this.nesting > MAX_NESTING) {
        throw invalidDatatype(place, undefined, 'is nested too deeply');
      }
      this.bodies.set(body, this.recursion(body));
      const node = custom ? customNode(custom, asDescriptor(use)) : this.builtIn(body, place);
      this.bodies.set(body, withRules(node, refinementsOf(own)));
      this.nesting--;
    }
    const node = withAbsence(this.bodies.get(body)!, own);
    if (use.default !== undefined) this.defaults.push([node, use.default, place]);
    this.uses.set(use, node);
    return node;
  }

  /** Stands for a body inside itself. */
  private recursion(body: Linked): Node {
    const target = (): Node => this.bodies.get(body)!;
    const node: Record<string, unknown> = {
      expected: `a valid ${linkOf(body).name ?? body.t}`,
      hasParts: true,
      convert: this.deeper<NonNullable<Node['convert']>>((value, memo) => {
        const { convert } = target();
        return convert ? convert(value, memo) : value;
      }),
    };
    for (const name of FORWARDED) {
      node[name] = this.deeper((...args: unknown[]) =>
        (target()[name] as ((...args: unknown[]) => unknown) | undefined)?.(...args),
      );
    }
    return node as unknown as Node;
  }

  /** Gives the descriptor without those of our options that the datatype takes as its own. */
  private checkCustom(custom: CustomDatatype, use: Linked, place: Place): Linked {
    const names = customOptionNames(custom);
    checkCustomOptions(use, names, place);
    for (const prop of custom.props ?? []) {
      const value = typeof prop === 'string' ? undefined : asDescriptor(use)[prop.n];
      if (typeof prop === 'string' || value === undefined) continue;
      const { test, expected } = this.build(linkDescriptor(prop).root, place);
      if (!test(value)) throw invalidDatatype(place, prop.n, `must be ${expected}`);
    }
    const taken = ['message', 'refine'].filter((name) => names.includes(name));
    return reused(use, Object.fromEntries(taken.map((name) => [name, undefined])));
  }

  private checkBuiltIn(use: Linked, place: Place): Linked {
    const kind = getOwn(builtInKinds(), use.t);
    if (!kind) {
      const problem = `must name a built-in or registered datatype, got ${showValue(use.t)}`;
      throw invalidDatatype(place, 't', problem);
    }
    checkOptions(use, kind[0], place);
    return use;
  }

  private builtIn(body: Linked, place: Place): Node {
    if (body.strip) this.changesValidValues = true;
    const [, make, rulesOf] = builtInKinds()[body.t];
    const part: BuildPart = (inner, ...keys) =>
      this.build(
        inner,
        keys.reduce<Place>((up, key) => ({ up, key }), place),
      );
    const node = make(body, {
      part,
      deeper: this.deeper,
      refuse(option, problem) {
        throw invalidDatatype(place, option, problem);
      },
    });
    if (node.isImpossible) {
      throw invalidDatatype(place, undefined, 'accepts no value in its bounds');
    }
    if (this.isCompiled) compile(node);
    return withRules(node, rulesOf?.(body) ?? []);
  }
}

// Plans how values that one descriptor wrote are read as values of another, much as Avro does.
import { showValue } from '../../../core/checks/check.js';
import { setOwn } from '../../../core/values/record.js';
import { errorAt, type Place } from '../../path.js';
import type { Nodes } from '../build.js';
import { copyOf } from '../copy.js';
import { choicesOf } from '../kinds/choices.js';
import { tupleBounds } from '../kinds/lists.js';
import { isChoice } from '../kinds/tags.js';
import { kindOf, linkDescriptor, linkOf, type Linked } from '../link.js';
import { customMark } from './layout.js';
import type { Reader } from './reader.js';
import { widen } from './widen.js';

type Read = (reader: Reader) => unknown;

interface Plan {
  read: Read;
  /** How much it changes. Of the members of a reader's union, the cheapest is taken. */
  cost: number;
}

/** Why two descriptors do not fit. It is thrown, and a reader's union catches it. */
class Mismatch {
  constructor(
    readonly place: Place,
    readonly problem: string,
  ) {}
}

const COST_OF_DROPPING = 1e6;
const COST_OF_ADDING = 1e3;
const COST_OF_WIDENING = 1;

const isList = (linked: Linked): boolean => /^(array|tuple|set)$/.test(kindOf(linked));
const isDictionary = (linked: Linked): boolean => /^(record|map)$/.test(kindOf(linked));
const nameOf = (linked: Linked): string => customMark(linked) ?? linked.t;
const costOf = (plans: readonly (Plan | undefined)[]): number =>
  plans.reduce((sum, plan) => sum + (plan?.cost ?? 0), 0);

function mismatch(writer: Linked, reader: Linked, place: Place): Mismatch {
  const problem = `was written as ${nameOf(writer)}, and ${nameOf(reader)} cannot hold all its values`;
  return new Mismatch(place, problem);
}

class Resolver {
  private readonly stringKey = linkDescriptor({ t: 'string' }).root;
  /** By the writer's body and the reader's descriptor. An unfinished plan is a recursion. */
  private readonly plans = new Map<Linked, Map<Linked, Plan | Mismatch>>();
  /** The plans in the order of their making. One that has failed takes the later ones with it. */
  private readonly made: [Map<Linked, Plan | Mismatch>, Linked][] = [];

  constructor(
    private readonly writers: Nodes,
    private readonly readers: Nodes,
  ) {}

  resolve(writer: Linked, reader: Linked, place: Place): Plan {
    // A dump has a custom datatype's mark in `meta`, which a body lacks.
    const body = customMark(writer) === undefined ? linkOf(writer).body : writer;
    const present = this.remembered(body, reader, place);
    if (!writer.optional && !writer.nullable) return present;
    const { test } = this.readers.of(reader);
    if (writer.nullable && !test(null)) {
      throw new Mismatch(place, 'may have been written as null, and is no longer nullable');
    }
    const fallback = test(undefined) ? undefined : reader.default;
    if (writer.optional && !test(fallback)) {
      throw new Mismatch(place, 'was optional, and is now required without a default');
    }
    const read: Read = (r) => {
      const mark = r.index(3);
      return mark === 1 ? present.read(r) : mark === 2 ? null : copyOf(fallback);
    };
    return { read, cost: present.cost };
  }

  private remembered(writer: Linked, reader: Linked, place: Place): Plan {
    const byReader = this.plans.get(writer) ?? new Map<Linked, Plan | Mismatch>();
    this.plans.set(writer, byReader);
    const known = byReader.get(reader);
    if (known instanceof Mismatch) throw known;
    if (known) return known;
    const count = this.made.length;
    const later: Read = (r) => plan.read(r);
    byReader.set(reader, { read: this.readers.deeper(later), cost: 0 });
    let plan: Plan;
    try {
      plan = this.present(writer, reader, place);
    } catch (error) {
      for (const [plans, key] of this.made.splice(count)) plans.delete(key);
      byReader.set(reader, error as Mismatch);
      throw error;
    }
    byReader.set(reader, plan);
    this.made.push([byReader, reader]);
    return plan;
  }

  private present(writer: Linked, reader: Linked, place: Place): Plan {
    const [from, to] = [kindOf(writer), kindOf(reader)];
    if (from === 'union') return this.fromUnion(writer, reader, place);
    if (isChoice(writer)) return this.fromChoice(writer, reader, place);
    if (to === 'union') return this.toUnion(writer, reader, place);
    const { read } = this.writers.ofBody(writer);
    if (to === 'custom' && customMark(writer) === customMark(reader)) {
      return { read: this.readers.ofBody(reader).read, cost: 0 };
    }
    if (customMark(writer) !== customMark(reader)) throw mismatch(writer, reader, place);
    if (to === 'unknown') return { read, cost: from === to ? 0 : COST_OF_ADDING };
    if (from === 'object' && to === 'object') return this.object(writer, reader, place);
    if (isList(writer) && isList(reader)) return this.list(writer, reader, place);
    if (isDictionary(writer) && isDictionary(reader)) return this.dictionary(writer, reader, place);
    const change = widen(writer, reader);
    if (!change) throw mismatch(writer, reader, place);
    if (from === to) return { read, cost: 0 };
    return { read: (r) => change(read(r) as never), cost: COST_OF_WIDENING };
  }

  private fromUnion(writer: Linked, reader: Linked, place: Place): Plan {
    const plans = writer.types!.map((member) => this.resolve(member, reader, place));
    return { read: (r) => plans[r.index(plans.length)].read(r), cost: costOf(plans) };
  }

  private fromChoice(writer: Linked, reader: Linked, place: Place): Plan {
    const { test } = this.readers.of(reader);
    for (const value of choicesOf(writer)) {
      if (test(value)) continue;
      const problem = `may have been written as ${showValue(value)}, which is no longer among its values`;
      throw new Mismatch(place, problem);
    }
    return { read: this.writers.ofBody(writer).read, cost: 0 };
  }

  private toUnion(writer: Linked, reader: Linked, place: Place): Plan {
    let best: Plan | undefined;
    const problems: Mismatch[] = [];
    for (const member of reader.types!) {
      try {
        const plan = this.remembered(writer, member, place);
        if (!best || plan.cost < best.cost) best = plan;
      } catch (error) {
        if (!(error instanceof Mismatch)) throw error;
        if (member.t === writer.t) problems.push(error);
      }
    }
    if (best) return best;
    // A member with another tag fails at its tag. A fault elsewhere is the one that was meant.
    const telling = problems.find(({ problem }) => !problem.includes('no longer among'));
    throw telling ?? problems[0] ?? mismatch(writer, reader, place);
  }

  private object(writer: Linked, reader: Linked, up: Place): Plan {
    const [written, wanted] = [writer.properties!, reader.properties!];
    const writtenNames = new Set(written.map(({ n }) => n));
    // A writer that lacks the new name is older than the renaming, so its old name is not reused.
    const renamed = (name: string): number =>
      wanted.findIndex(({ n, aliases }) => !writtenNames.has(n) && aliases?.includes(name));
    const slots = written.map(({ n }) =>
      renamed(n!) < 0 ? wanted.findIndex((each) => each.n === n) : renamed(n!),
    );
    const plans = written.map((property, i): Plan => {
      const target = wanted[slots[i]];
      if (!target) return { read: this.writers.of(property).read, cost: COST_OF_DROPPING };
      const place = { up, key: target.n };
      if (slots.indexOf(slots[i]) === i) return this.resolve(property, target, place);
      throw new Mismatch(place, 'was written under two of its aliases');
    });
    const added = wanted.filter((_, slot) => !slots.includes(slot));
    for (const property of added) {
      if (property.default !== undefined || this.readers.of(property).test(undefined)) continue;
      const problem = 'was not written, and is neither optional nor has a default or an alias';
      throw new Mismatch({ up, key: property.n }, problem);
    }
    const rest = writer.rest && this.rest(writer, reader, up);
    const read: Read = (r) => {
      if (written.length === 0) r.index(1);
      const values = new Map(plans.map((plan, i) => [slots[i], plan.read(r)]));
      const result = {};
      for (const [slot, { n, default: fallback }] of wanted.entries()) {
        const value = values.has(slot) ? values.get(slot) : copyOf(fallback);
        if (value !== undefined) setOwn(result, n!, value);
      }
      for (let count = rest ? r.count() : 0; count > 0; count--) {
        setOwn(result, r.string(), rest!.read(r));
      }
      return result;
    };
    return { read, cost: costOf([...plans, rest]) + added.length * COST_OF_ADDING };
  }

  private rest(writer: Linked, reader: Linked, up: Place): Plan {
    if (reader.rest) return this.resolve(writer.rest!, reader.rest, { up, key: '*' });
    throw new Mismatch(up, 'was written with unlisted properties, and now has no rest for them');
  }

  private list(writer: Linked, reader: Linked, up: Place): Plan {
    const partsOf = ({ types = [], rest, type }: Linked) => [types, rest ?? type] as const;
    const [[writtenHead, writtenRest], [head, rest]] = [partsOf(writer), partsOf(reader)];
    const fewest = (list: Linked): number =>
      list.types ? tupleBounds({ ...list, minLength: 0 }).minLength : 0;
    const mayBeLonger = !rest && (writtenRest || writtenHead.length > head.length);
    const mayRepeat = reader.t === 'set' && writer.t !== 'set';
    if (mayBeLonger || mayRepeat || fewest(writer) < fewest(reader)) {
      throw mismatch(writer, reader, up);
    }
    const length = writtenRest ? Math.max(writtenHead.length, head.length) + 1 : writtenHead.length;
    const plans = Array.from({ length }, (_, key) =>
      this.resolve(writtenHead[key] ?? writtenRest, head[key] ?? rest, { up, key }),
    );
    const read: Read = (r) => {
      const count = r.count();
      if (!writtenRest && count > length) r.fail(`a tuple of ${length} has ${count} items`);
      const items = Array.from({ length: count }, (_, i) => plans[Math.min(i, length - 1)].read(r));
      return reader.t === 'set' ? new Set(items) : items;
    };
    return { read, cost: costOf(plans) + (writer.t === reader.t ? 0 : COST_OF_WIDENING) };
  }

  private dictionary(writer: Linked, reader: Linked, up: Place): Plan {
    const place = { up, key: '*' };
    const [from, to] = [writer.key ?? this.stringKey, reader.key ?? this.stringKey];
    this.writers.of(from);
    const key = this.resolve(from, to, place);
    const item = this.resolve(writer.type!, reader.type!, place);
    const read: Read = (r) => {
      const count = r.count();
      const map = new Map(Array.from({ length: count }, () => [key.read(r), item.read(r)]));
      if (map.size < count) r.fail('a key is repeated');
      return reader.t === 'map' ? map : Object.fromEntries(map);
    };
    return { read, cost: costOf([key, item]) + (writer.t === reader.t ? 0 : COST_OF_WIDENING) };
  }
}

/** Gives the function that reads a writer's body as the reader's value, or refuses the pair. */
export function resolveReading(action: string, writers: Nodes, readers: Nodes): Read {
  const [writer, reader] = [writers.root.descriptor!, readers.root.descriptor!];
  try {
    return new Resolver(writers, readers).resolve(writer, reader, undefined).read;
  } catch (error) {
    if (!(error instanceof Mismatch)) throw error;
    throw errorAt('ERR_INCOMPATIBLE_DATATYPE', action, error.place, error.problem);
  }
}

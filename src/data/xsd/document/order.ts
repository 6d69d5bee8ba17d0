// JSON lists children by name. Where that loses their order, or their place in text, `#order` keeps it.
import { badInput } from '../../../core/errors/common.js';
import { typeOf } from '../model/instance-type.js';
import { ANY, fieldOf, type Field, type Type } from '../model/model.js';
import { arrange } from './arrange.js';
import { TEXT, childrenByKey, isLive, keyOf, liveChildren, type Node } from './node.js';

export const ORDER = '#order';

const textLengthOf = (entry: string): number | undefined =>
  entry.startsWith(`${TEXT}:`) && /:\d+$/.test(entry)
    ? Number(entry.slice(TEXT.length + 1))
    : undefined;

/** Whether children would find their order again, however the keys of their JSON were sorted. */
function isOrderImplied(children: Node[], type: Type): boolean {
  const { isIrregular, byName, rounds } = type.content;
  if (!isIrregular && !byName.has(ANY)) return true;
  const keys = children.map((child) => keyOf(child, type));
  const runs = keys.filter((key, i) => key !== keys[i - 1]).length;
  const isInterleaved = runs > new Set(keys).size;
  if (runs < 2 || !isIrregular || (isInterleaved && rounds.length === 0)) return !isInterleaved;
  if (findUndecided(children, type, () => true)) return false;
  const rankOf = (child: Node) => fieldOf(type, child)?.rank ?? 0;
  return [1, -1].every((sign) => {
    const sorted = children.toSorted((a, b) => sign * (rankOf(a) - rankOf(b)));
    return arrange(sorted, type)?.every((child, i) => child === children[i]);
  });
}

/** The `#order` of a node's JSON, if it needs one. `text` is what the JSON has as `#text`. */
export function orderOf(node: Node, type: Type | undefined, text: string): string[] | undefined {
  if (!type || node.children.length === 0) return undefined;
  const children = liveChildren(node, type);
  const isAmongText =
    type.isMixed && children.some(({ offset = Infinity }) => offset < text.length);
  if (!isAmongText && isOrderImplied(children, type)) return undefined;
  const order: string[] = [];
  let told = 0;
  const tellTextTo = (offset = Infinity) => {
    const end = Math.min(offset, text.length);
    if (isAmongText && end > told) order.push(`${TEXT}:${end - told}`);
    told = Math.max(told, end);
  };
  for (const child of children) {
    tellTextTo(child.offset);
    order.push(keyOf(child, type));
  }
  tellTextTo();
  return order;
}

/** A field that is in some rounds of a repeating sequence, where the counts do not tell in which. */
function findUndecided(children: Node[], type: Type, isSuspect: (field: Field) => boolean) {
  const groups = childrenByKey(children, type);
  const countOf = ({ key }: Field) => groups.get(key)?.length ?? 0;
  for (const round of type.content.rounds) {
    const [leader] =
      [...round].find(([field, { min, max }]) => !field.isRecurring && min === 1 && max === 1) ??
      [];
    const count = leader ? countOf(leader) : 0;
    for (const [field, { min, max }] of count > 1 ? round : []) {
      if (isSuspect(field) && countOf(field) > count * min && countOf(field) < count * max)
        return { field, leader: leader! };
    }
  }
  return undefined;
}

const ambiguous = (place: string, reason: string) =>
  badInput('ERR_AMBIGUOUS_JSON', `${place} is ambiguous: ${reason}`);

/** Children in a given order, those that it does not list last, and whether it listed just these. */
function ordered(
  node: Node,
  type: Type,
  order: readonly string[],
  place: string,
): [Node[], boolean] {
  const queues = childrenByKey(node.children.toReversed(), type);
  const lengths = order.flatMap((entry) => textLengthOf(entry) ?? []);
  if (lengths.length > 0 && node.text && lengths.reduce((a, b) => a + b) !== node.text.length)
    throw ambiguous(place, `the lengths in ${ORDER} do not add up to that of ${TEXT}`);
  const children: Node[] = [];
  let isExact = true;
  let offset = 0;
  for (const entry of order) {
    const length = textLengthOf(entry);
    offset += length ?? 0;
    if (length !== undefined) continue;
    const queue = queues.get(entry) ?? [];
    while (queue.length > 0 && !isLive(queue.at(-1)!, type)) children.push(queue.pop()!);
    const child = queue.pop();
    if (child) children.push(lengths.length > 0 ? { ...child, offset } : child);
    else isExact = false;
  }
  const rest = [...queues.values()].flatMap((queue) => queue.reverse());
  return [children.concat(rest), isExact && !rest.some((child) => isLive(child, type))];
}

/** Settles the order of the children that JSON has given a node, or refuses to guess it. */
export function withOrder(
  node: Node,
  type: Type,
  { before, order, place }: { before: Node; order?: readonly string[]; place: string },
): Node {
  const [children, isExact] = order ? ordered(node, type, order, place) : [node.children, false];
  if (isExact) return { ...node, children, hasAdditions: false };
  if (type.content.rounds.length === 0)
    return order ? { ...node, children, hasAdditions: true } : node;

  const [old, now] = [before, node].map((each) => childrenByKey(each.children, type));
  const undecided = findUndecided(
    children,
    type,
    ({ key }) => old.get(key)?.length !== now.get(key)?.length,
  );
  if (undecided) {
    const { field, leader } = undecided;
    throw ambiguous(
      place,
      `it does not say which ${leader.key} each ${field.key} goes with. Give an ${ORDER}, or '' for each that is absent`,
    );
  }
  // An empty item holds the place of one that is absent.
  const hasAdditions = node.hasAdditions ?? Boolean(order);
  return { ...node, children: (hasAdditions && arrange(children, type)) || children, hasAdditions };
}

/** Puts the children of a node and of all below it in the schema's order. Unknown ones go last. */
export function inOrder(node: Node, field: Field | undefined): Node {
  if (!field || field.wildcard) return node;
  const type = typeOf(node, field)!;
  const children = node.children.map((child) => inOrder(child, fieldOf(type, child)));
  if (type.content.isIrregular) return { ...node, children: arrange(children, type) ?? children };
  const rankOf = (child: Node) => fieldOf(type, child)?.rank ?? type.content.fields.length;
  return { ...node, children: children.sort((a, b) => rankOf(a) - rankOf(b)) };
}

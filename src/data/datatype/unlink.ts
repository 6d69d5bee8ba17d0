// Writes a linked descriptor as a tree again, with names for the parts that it has more than once.
import { setOwn, withoutUndefined } from '../../core/values/record.js';
import type { Descriptor } from './descriptor.js';
import { linkOf, type Linked } from './link.js';
import { PART_LISTS, PARTS, USE_OPTIONS } from './options.js';

type Fields = Record<string, unknown>;

function partsOf(body: Linked): Linked[] {
  if (linkOf(body).custom) return [];
  return [...PARTS, ...PART_LISTS].flatMap((key) => body[key] ?? []);
}

/** A name for each body that has parts and is used more than once, as a recursive one is. */
export function sharedBodies(root: Linked): Map<Linked, string> {
  const counts = new Map([[linkOf(root).body, 1]]);
  for (const body of counts.keys()) {
    for (const part of partsOf(body)) {
      const inner = linkOf(part).body;
      counts.set(inner, (counts.get(inner) ?? 0) + 1);
    }
  }
  const taken = new Set([...counts.keys()].map(({ t }) => t));
  const names = new Map<Linked, string>();
  for (const [body, count] of counts) {
    if (count < 2 || partsOf(body).length === 0) continue;
    const wanted = linkOf(body).name ?? 'shared';
    let name = wanted;
    for (let number = 2; taken.has(name); number++) name = `${wanted}${number}`;
    taken.add(name);
    names.set(body, name);
  }
  return names;
}

/** `optionsOf` chooses what is kept of each descriptor. */
export function unlink(root: Linked, optionsOf = (linked: Linked): object => linked): Descriptor {
  const names = sharedBodies(root);

  function inFull(linked: Linked): Fields {
    const fields = withoutUndefined(optionsOf(linked)) as Fields;
    if (linkOf(linked).custom) return fields;
    for (const key of PARTS) if (linked[key]) fields[key] = write(linked[key]);
    for (const key of PART_LISTS) if (linked[key]) fields[key] = linked[key].map(write);
    return fields;
  }

  function write(use: Linked): Fields {
    const name = names.get(linkOf(use).body);
    if (name === undefined) return inFull(use);
    const options = Object.entries(withoutUndefined(optionsOf(use)));
    return { ...Object.fromEntries(options.filter(([key]) => USE_OPTIONS.includes(key))), t: name };
  }

  const descriptor = write(root);
  const define = {};
  for (const [body, name] of names) setOwn(define, name, inFull(body));
  return (names.size > 0 ? { ...descriptor, define } : descriptor) as Descriptor;
}

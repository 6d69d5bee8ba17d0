// What a reader must know of a writer's descriptor, as JSON.
import { badInput, unsupportedVersion } from '../../../core/errors/common.js';
import { isRecord } from '../../../core/values/record.js';
import type { Descriptor } from '../descriptor.js';
import { BIGINT_RANGES, INTEGER_RANGES } from '../kinds/numbers.js';
import { asDescriptor, linkDescriptor, linkOf, type Linked } from '../link.js';
import { customOptionNames } from '../options.js';
import { unlink } from '../unlink.js';

const VERSION = 1;

/** What `Datatype.dump` gives. It is plain JSON, to be stored beside encoded values. */
export interface DatatypeDump {
  /** The version of this format. */
  readonly version: 1;
  /** The types of the values, without registered names, defaults, messages or most rules. */
  readonly layout: Descriptor;
}

/** A custom value is written as bytes are. Its name and options say whose bytes they are. */
export function customMark(linked: Linked): string | undefined {
  const { custom } = linkOf(linked);
  if (!custom) {
    const mark = linked.t === 'bytes' && isRecord(linked.meta) && linked.meta['~custom'];
    return typeof mark === 'string' ? mark : undefined;
  }
  const descriptor = asDescriptor(linked);
  const names = customOptionNames(custom).filter((name) => descriptor[name] !== undefined);
  const options = Object.fromEntries(names.sort().map((name) => [name, descriptor[name]]));
  const text = JSON.stringify(options, (_, x) => (typeof x === 'bigint' ? `${x}` : x));
  return names.length > 0 ? `${linked.t} ${text}` : linked.t;
}

/** An integer's bounds are kept, since they tell which narrower types can hold its values. */
function boundsOf({ t, min, max }: Linked): object {
  if (!(t in INTEGER_RANGES || t in BIGINT_RANGES)) return {};
  const safe = (bound: unknown): number | undefined =>
    Math.abs(Number(bound)) <= Number.MAX_SAFE_INTEGER ? Number(bound) : undefined;
  return { min: safe(min), max: safe(max) };
}

function layoutOptions(linked: Linked): object {
  const { n, t, optional, nullable, values, value } = linked;
  const use = { optional: optional || undefined, nullable: nullable || undefined };
  const mark = customMark(linked);
  if (mark !== undefined) return { n, t: 'bytes', ...use, meta: { '~custom': mark } };
  return { n, t, ...use, values, value, ...boundsOf(linked) };
}

export const dumpOf = (root: Linked): DatatypeDump => ({
  version: VERSION,
  layout: unlink(root, layoutOptions),
});

export const isDump = (value: unknown): value is DatatypeDump =>
  isRecord(value) && 'version' in value && !('t' in value);

export function linkDump(action: string, dump: DatatypeDump): Linked {
  if (!isDump(dump) || !Number.isInteger(dump.version)) {
    throw badInput('ERR_INVALID_DATATYPE', `${action}: the dump of a Datatype has no version`);
  }
  if (dump.version !== VERSION) throw unsupportedVersion('The Datatype', dump.version, VERSION);
  // What this program has registered under a built-in name is not what the writer meant by it.
  return linkDescriptor(dump.layout, { usesRegistry: false }).root;
}

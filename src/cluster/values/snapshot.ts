// A call that waits in the queue must not see later changes to its data, so the data is copied.
import { isArrayBuffer } from '../../core/values/kind.js';
import { pack, unpack } from './packing.js';
import { isObject, survey } from './survey.js';
import type { TransferList } from './transfer.js';

export interface Snapshot {
  readonly value: unknown;
  /** The objects of the transfer list, as they are in the copy. */
  readonly transfer?: TransferList;
}

const MAX_DEPTH = 100;
const NOT_PLAIN = /* @__PURE__ */ Symbol();

/** Copies plain objects, arrays and typed arrays, many times faster than `structuredClone`. */
class PlainCopier {
  private readonly copies = new Map<object, unknown>();

  copy(value: unknown, depth: number): unknown {
    if (!isObject(value)) {
      if (typeof value === 'function' || typeof value === 'symbol') throw NOT_PLAIN;
      return value;
    }
    const known = this.copies.get(value);
    if (known) return known;
    if (depth > MAX_DEPTH) throw NOT_PLAIN;
    const prototype: unknown = Object.getPrototypeOf(value);
    if (prototype === Object.prototype) return this.fields(value, { ...value }, depth);
    if (prototype === Array.prototype) return this.items(value as unknown[], depth);
    const bytes = this.bytes(value);
    this.copies.set(value, bytes);
    return bytes;
  }

  private fields(value: object, copy: Record<string, unknown>, depth: number): object {
    this.copies.set(value, copy);
    for (const key in copy) {
      const inner = copy[key];
      if (typeof inner === 'string' || typeof inner === 'number') continue;
      copy[key] = this.copy(inner, depth + 1);
    }
    return copy;
  }

  private items(value: unknown[], depth: number): unknown[] {
    // A hole or a named property, such as that of a match, is left to the platform.
    if (Object.keys(value).length !== value.length) throw NOT_PLAIN;
    const copy = value.slice();
    this.copies.set(value, copy);
    for (let i = 0; i < copy.length; i++) copy[i] = this.copy(copy[i], depth + 1);
    return copy;
  }

  private bytes(value: object): unknown {
    if (isArrayBuffer(value)) {
      // A detached buffer is empty too, and must be refused as the platform refuses it.
      if (value.byteLength === 0 || (value as { resizable?: boolean }).resizable) throw NOT_PLAIN;
      return value.slice(0);
    }
    if (!ArrayBuffer.isView(value) || !('length' in value)) throw NOT_PLAIN;
    const view = value as Uint8Array;
    const Class = (globalThis as Record<string, unknown>)[view[Symbol.toStringTag]];
    const buffer = this.copy(view.buffer, 0) as ArrayBuffer;
    return new (Class as Uint8ArrayConstructor)(buffer, view.byteOffset, view.length);
  }
}

/** A copy of plain data, or `undefined` for any other. */
function plainSnapshot(value: unknown): Snapshot | undefined {
  try {
    return { value: new PlainCopier().copy(value, 0) };
  } catch (error) {
    if (error === NOT_PLAIN) return undefined;
    throw error;
  }
}

/** A copy as a channel would make it. The objects in `transfer` move into it. */
export function snapshot(value: unknown, transfer?: TransferList): Snapshot {
  if (!transfer && (typeof value === 'number' || typeof value === 'string')) return { value };
  const plain = transfer?.length ? undefined : plainSnapshot(value);
  if (plain) return plain;
  const whole = [value, transfer];
  const { hasError } = survey(whole);
  const clone = structuredClone(hasError ? pack(whole) : whole, { transfer: transfer as [] });
  const [copy, moved] = (hasError ? unpack(clone as never) : clone) as [unknown, TransferList];
  return { value: copy, transfer: moved };
}

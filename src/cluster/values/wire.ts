// Prepares a message for its channel, so that it arrives as `structuredClone` would give it.
import { types } from 'node:util';
import { Deserializer, Serializer } from 'node:v8';
import { isArrayBuffer, isDate, isRegExp } from '../../core/values/kind.js';
import { clusterError } from '../errors.js';
import { pack, unpack, type Packed } from './packing.js';
import { survey } from './survey.js';
import type { TransferList } from './transfer.js';

const PACKED = -7305;
const SERIALIZED = -7306;

/** Sends a message. A process's channel copies what a thread's would move. */
export type Post = (message: unknown[], transfer?: TransferList) => void;

const withErrorsPacked = (message: unknown[], hasError: boolean): unknown[] =>
  hasError ? [PACKED, 0, pack(message)] : message;

export function threadPost(port: { postMessage(message: unknown, transfer?: never): void }): Post {
  return (message, transfer) =>
    port.postMessage(withErrorsPacked(message, survey(message).hasError), transfer as never);
}

const isPlatformClass = /* @__PURE__ */ new WeakMap<object, boolean>();

/** An object such as a Blob, which keeps its class when cloned, and which a pipe would empty. */
function isPlatformObject(value: object): boolean {
  const prototype: object | null = Object.getPrototypeOf(value);
  const isOfLanguage =
    isDate(value) || isRegExp(value) || isArrayBuffer(value) || types.isBoxedPrimitive(value);
  if (!prototype || isOfLanguage) return false;
  if (!isPlatformClass.has(prototype)) {
    isPlatformClass.set(prototype, structuredClone(value).constructor !== Object);
  }
  return isPlatformClass.get(prototype)!;
}

/** A pipe gives each typed array as a view of the whole message. This keeps its own buffer. */
function serialized(message: unknown[], views: readonly ArrayBufferView[]): unknown[] {
  const serializer = new Serializer();
  serializer.writeHeader();
  serializer.writeValue([message, views.filter((view) => Buffer.isBuffer(view))]);
  return [SERIALIZED, 0, serializer.releaseBuffer()];
}

export function processPost(send: (message: unknown[]) => unknown): Post {
  return (message, transfer) => {
    const { hasError, views, instances } = survey(message);
    const lost = instances.find(isPlatformObject);
    if (lost)
      throw clusterError(
        'ERR_NOT_CLONEABLE',
        `a ${lost.constructor.name} can go only to a worker thread`,
      );
    const whole = withErrorsPacked(message, hasError);
    send(views.every((view) => Buffer.isBuffer(view)) ? whole : serialized(whole, views));
    // What was given away is gone in either mode.
    if (transfer?.length) structuredClone(undefined, { transfer: transfer as [] });
  };
}

/** For two ends in one thread. */
export function localPost(deliver: (message: unknown) => void): Post {
  return (message, transfer) => {
    const whole = withErrorsPacked(message, survey(message).hasError);
    const clone = structuredClone(whole, { transfer: transfer as [] });
    queueMicrotask(() => deliver(clone));
  };
}

/** The message that a `Post` was given. */
export function opened(message: unknown[]): unknown[] {
  if (message[0] === PACKED) return unpack(message[2] as Packed) as unknown[];
  if (message[0] !== SERIALIZED) return message;
  const deserializer = new Deserializer(message[2] as Uint8Array);
  deserializer.readHeader();
  const [inner, buffers] = deserializer.readValue() as [unknown[], Uint8Array[]];
  for (const bytes of buffers) Object.setPrototypeOf(bytes, Buffer.prototype);
  return opened(inner);
}

import { Buffer } from 'node:buffer';
import { showValue } from '../core/checks/check.js';
import { builtInError } from '../core/errors/built-in.js';
import { SundryError } from '../core/errors/sundry-error.js';
import {
  isArrayBuffer,
  isDate,
  isError,
  isMap,
  isRegExp,
  isSet,
  isUrl,
} from '../core/values/kind.js';
import { isPlainObject, isRecord, setOwn } from '../core/values/record.js';
import { workflowError } from './errors.js';

const MAX_DEPTH = 500;
const VIEW =
  /^(?:(?:Int|Uint)(?:8|16|32)Array|Uint8ClampedArray|Float(?:16|32|64)Array|Big(?:Int|Uint)64Array|DataView)$/;

type Fields = Record<string, unknown>;

/** Whether a class extends a built-in one, as which its instance would come back. */
function isSubclassed(value: object): boolean {
  const name = String(value.constructor?.name);
  return !VIEW.test(name) && !/^(?:Date|Map|Set|RegExp|URL|(?:Array)?Buffer)$/.test(name);
}

/** Turns a value into JSON, in which `{ $: tag, v }` stands for what JSON lacks. */
export class Packer {
  /** Whether plain JSON would have lost something. */
  needsTags = false;
  readonly #what: string;
  readonly #parents = new Set<object>();
  readonly #path: (string | number)[] = [];

  constructor(what: string) {
    this.#what = what;
  }

  pack(value: unknown): unknown {
    if (value === null || typeof value === 'string' || typeof value === 'boolean') return value;
    if (value === undefined) return this.#tag('undefined');
    if (typeof value === 'bigint') return this.#tag('bigint', String(value));
    if (typeof value === 'number') {
      if (Object.is(value, -0)) return this.#tag('number', '-0');
      return Number.isFinite(value) ? value : this.#tag('number', String(value));
    }
    if (typeof value !== 'object') throw this.#refuse(`a ${typeof value}`);
    if (this.#parents.has(value)) throw this.#refuse('a circular reference');
    if (this.#parents.size >= MAX_DEPTH) throw this.#refuse(`nested over ${MAX_DEPTH} deep`);
    this.#parents.add(value);
    try {
      return this.#packObject(value);
    } finally {
      this.#parents.delete(value);
    }
  }

  #packObject(value: object): unknown {
    if (Array.isArray(value)) {
      return Array.from(value, (item, i) => (i in value ? this.#at(i, item) : this.#tag('hole')));
    }
    if (isPlainObject(value)) {
      const fields: Fields = {};
      for (const key of Object.keys(value)) setOwn(fields, key, this.#at(key, value[key]));
      if (Object.getPrototypeOf(value) === null) return this.#tag('bare', fields);
      return Object.hasOwn(fields, '$') ? { $: 'object', v: fields } : fields;
    }
    if (isError(value)) return this.#packError(value);
    if (isSubclassed(value)) throw this.#refuseInstance(value);
    if (isDate(value)) return this.#tag('Date', this.pack(value.getTime()));
    if (isMap(value)) return this.#tag('Map', this.pack([...value]));
    if (isSet(value)) return this.#tag('Set', this.pack([...value]));
    if (isRegExp(value)) return this.#tag('RegExp', [value.source, value.flags]);
    if (isUrl(value)) return this.#tag('URL', value.href);
    if (isArrayBuffer(value)) {
      return this.#tag('ArrayBuffer', Buffer.from(value).toString('base64'));
    }
    if (ArrayBuffer.isView(value)) {
      const tag = Buffer.isBuffer(value) ? 'Buffer' : (value as Uint8Array)[Symbol.toStringTag];
      const bytes = Buffer.from(value.buffer, value.byteOffset, value.byteLength);
      return this.#tag(tag, bytes.toString('base64'));
    }
    throw this.#refuseInstance(value);
  }

  /** The stack stays out: it would make an input differ from one replay to the next. */
  #packError(error: Error): unknown {
    const fields: Fields = {};
    for (const key of new Set([...Object.keys(error), 'cause', 'errors'])) {
      if (!Object.hasOwn(error, key) || ['name', 'message', 'stack'].includes(key)) continue;
      try {
        setOwn(fields, key, this.#at(key, (error as unknown as Fields)[key]));
      } catch {
        // An error that holds a socket or a request is still worth reporting.
      }
    }
    const tag = error instanceof SundryError ? 'SundryError' : 'Error';
    return this.#tag(tag, { name: String(error.name), message: String(error.message), fields });
  }

  #at(key: string | number, value: unknown): unknown {
    this.#path.push(key);
    try {
      return this.pack(value);
    } finally {
      this.#path.pop();
    }
  }

  #tag($: string, v?: unknown): unknown {
    this.needsTags = true;
    return { $, v };
  }

  #refuseInstance(value: object): Error {
    return this.#refuse(`an instance of ${showValue(value).slice(1, -1)}`);
  }

  #refuse(found: string): Error {
    const steps = this.#path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${key}`));
    const path = `value${steps.slice(0, 20).join('')}`;
    const message = `${this.#what} cannot be stored: ${path} is ${found}; use plain data`;
    return workflowError('ERR_WORKFLOW_VALUE', message, { path });
  }
}

function unpackFields(packed: Fields, target: Fields = {}): Fields {
  for (const key of Object.keys(packed)) setOwn(target, key, unpack(packed[key]));
  return target;
}

function unpackError(tag: string, packed: Fields): Error {
  const { name, message, fields } = packed as { name: string; message: string; fields: Fields };
  const error =
    tag === 'Error' ? builtInError(name, message) : new SundryError('ERR_UNKNOWN', message);
  if (error.name !== name) error.name = name;
  unpackFields(fields, error as unknown as Fields);
  if ('cause' in error) Object.defineProperty(error, 'cause', { enumerable: false });
  return error;
}

function unpackBytes(tag: string, base64: string): unknown {
  const bytes = Buffer.from(base64, 'base64');
  if (tag === 'Buffer') return bytes;
  const { buffer } = new Uint8Array(bytes);
  if (tag === 'ArrayBuffer') return buffer;
  if (!VIEW.test(tag)) {
    throw workflowError('ERR_WORKFLOW_VALUE', `a stored value has the unknown tag "${tag}"`);
  }
  return new (globalThis as unknown as Record<string, DataViewConstructor>)[tag](buffer);
}

/** The value that {@link Packer} turned into JSON. */
export function unpack(packed: unknown): unknown {
  if (Array.isArray(packed)) {
    const items = new Array<unknown>(packed.length);
    packed.forEach((item, i) => item?.$ === 'hole' || (items[i] = unpack(item)));
    return items;
  }
  if (!isRecord(packed)) return packed;
  const { $: tag, v } = packed;
  switch (tag) {
    case undefined:
      return unpackFields(packed);
    case 'object':
      return unpackFields(v as Fields);
    case 'bare':
      return unpackFields(v as Fields, Object.create(null) as Fields);
    case 'undefined':
      return undefined;
    case 'bigint':
      return BigInt(v as string);
    case 'number':
      return Number(v);
    case 'Date':
      return new Date(unpack(v) as number);
    case 'Map':
      return new Map(unpack(v) as [unknown, unknown][]);
    case 'Set':
      return new Set(unpack(v) as unknown[]);
    case 'RegExp':
      return new RegExp(...(v as [string, string]));
    case 'URL':
      return new URL(v as string);
    case 'Error':
    case 'SundryError':
      return unpackError(tag, v as Fields);
    default:
      return unpackBytes(String(tag), v as string);
  }
}

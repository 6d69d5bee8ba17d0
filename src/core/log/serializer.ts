import { isArrayBuffer, isError, isHeaders, isMap, isRegExp, isSet } from '../values/kind.js';
import { getOwn } from '../values/record.js';
import { httpSummary, isHttpMessage } from './http-summary.js';
import { REDACTED, type Redactor } from './redact.js';
import type { LogSerializers } from './types.js';

/** What a logger does to values before it writes them. */
export interface ValueRules {
  readonly redactor?: Redactor;
  readonly serializers?: LogSerializers;
}

const MAX_DEPTH = 32;
const MAX_CACHED_KEYS = 2000;
// eslint-disable-next-line no-control-regex -- JSON must escape exactly these
const NEEDS_ESCAPE = /["\\\u0000-\u001f\ud800-\udfff]/;

/** A JSON string. Most text needs no escapes, and finding that out is the quicker way. */
export function quote(text: string): string {
  return NEEDS_ESCAPE.test(text) ? JSON.stringify(text) : `"${text}"`;
}

const keyTexts = /* @__PURE__ */ new Map<string, string>();

function keyText(key: string): string {
  let text = keyTexts.get(key);
  if (text === undefined) {
    text = `${quote(key)}:`;
    if (keyTexts.size < MAX_CACHED_KEYS && key.length < 64) keyTexts.set(key, text);
  }
  return text;
}

/** An error in the shape that pino gives it, with its causes nested. */
function errorFields(error: Error): object {
  const { name, message, stack, cause, errors } = error as AggregateError;
  // A class that sets no name has inherited that of a built-in one.
  const isUnnamed = name in globalThis && !Object.hasOwn(error, 'name');
  const type = (isUnnamed && error.constructor.name) || name;
  return { type, ...error, name: undefined, message, stack, errors, cause };
}

/** What stands in the log for an object that JSON would lose or garble. */
function standIn(value: object, redactor: Redactor | undefined): unknown {
  if (isError(value)) return errorFields(value);
  if (isHttpMessage(value)) return httpSummary(value, redactor && ((name) => redactor([name])));
  if (isArrayBuffer(value) || ArrayBuffer.isView(value)) {
    return `[${value.constructor.name}: ${value.byteLength} bytes]`;
  }
  const { toJSON } = value as { toJSON?: unknown };
  if (typeof toJSON === 'function') return toJSON.call(value);
  if (isMap(value) || isHeaders(value)) {
    return Object.fromEntries(Array.from(value, ([key, item]) => [String(key), item]));
  }
  if (isSet(value)) return [...value];
  return isRegExp(value) ? String(value) : value;
}

/** Writes the values of one log line as JSON, hiding secrets. No value makes it throw. */
export class Serializer {
  private readonly parents: object[] = [];
  private readonly path: string[] = [];

  constructor(private readonly rules: ValueRules) {}

  /** `,"key":value` for each field. The keys that the logger writes itself get an underscore. */
  fields(fields: object): string {
    const { serializers } = this.rules;
    let json = '';
    this.parents.push(fields);
    for (const key of Object.keys(fields)) {
      const value = this.member(fields, key, serializers && getOwn(serializers, key));
      if (value === undefined) continue;
      json += `,${keyText(key === 'level' || key === 'time' ? `_${key}` : key)}${value}`;
    }
    this.parents.pop();
    return json;
  }

  value(value: unknown): string | undefined {
    switch (typeof value) {
      case 'string':
        return quote(value);
      case 'number':
        return Number.isFinite(value) ? `${value}` : `"${value}"`;
      case 'boolean':
        return value ? 'true' : 'false';
      case 'object':
        return value === null ? 'null' : this.object(value);
      case 'undefined':
        return undefined;
      case 'function':
        return quote(`[Function ${value.name}]`);
      default:
        // A bigint is quoted, because readers would round its digits.
        return quote(String(value));
    }
  }

  private member(
    owner: object,
    key: string | number,
    serialize?: LogSerializers[string],
  ): string | undefined {
    const { path } = this;
    const { redactor } = this.rules;
    if (redactor) path.push(String(key));
    let json: string | undefined;
    try {
      let value = (owner as Record<string, unknown>)[key];
      if (serialize && value !== undefined) value = serialize(value);
      json =
        redactor && value !== undefined && redactor(path) ? quote(REDACTED) : this.value(value);
    } catch {
      json = '"[Unreadable]"';
    }
    if (redactor) path.pop();
    return json;
  }

  private object(value: object): string | undefined {
    const { parents } = this;
    if (parents.includes(value)) return '"[Circular]"';
    if (parents.length > MAX_DEPTH) return '"[Too deep]"';
    parents.push(value);
    try {
      if (Array.isArray(value)) return this.array(value);
      const isPlain = value.constructor === Object && !('toJSON' in value);
      const replacement = isPlain ? value : standIn(value, this.rules.redactor);
      return replacement === value ? this.record(value) : this.value(replacement);
    } finally {
      parents.pop();
    }
  }

  private array(items: readonly unknown[]): string {
    let json = '[';
    for (let i = 0; i < items.length; i++) {
      json += (i === 0 ? '' : ',') + (this.member(items, i) ?? 'null');
    }
    return `${json}]`;
  }

  private record(record: object): string {
    let json = '';
    for (const key of Object.keys(record)) {
      const value = this.member(record, key);
      if (value !== undefined) json += (json === '' ? '{' : ',') + keyText(key) + value;
    }
    return json === '' ? '{}' : `${json}}`;
  }
}

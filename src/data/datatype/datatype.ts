import type { AbortOptions } from '../../core/async/lifecycle.js';
import { checkCount, checkLimit, showValue } from '../../core/checks/check.js';
import { badInput } from '../../core/errors/common.js';
import { toBytes, type Bytes } from '../../core/values/bytes.js';
import { isUint8Array } from '../../core/values/kind.js';
import { chunksOf } from '../../text/encoding/source.js';
import { showPath } from '../path.js';
import { buildNode } from './build.js';
import type { DatatypeIssue, Descriptor } from './descriptor.js';
import { framesOf, readHeader, writeFrame } from './frame.js';
import type { Infer } from './infer.js';
import { coerce, findIssues, type Node } from './node.js';
import { Reader } from './reader.js';

/** Options for {@link Datatype}. */
export interface DatatypeOptions {
  /** `false` never tries `new Function`, which spares a page one CSP report. @defaultValue true */
  readonly compile?: boolean;
  /** How often a recursive datatype may be nested in itself. @defaultValue 256 */
  readonly maxDepth?: number;
  /** The most bytes that one value may have when it is decoded. @defaultValue 256 MiB */
  readonly maxSize?: number;
}

/** Bytes, whole or in chunks. A Node stream is an async iterable, and a `File` a `Blob`. */
export type BinarySource =
  Bytes | Blob | Iterable<Bytes> | AsyncIterable<Bytes> | ReadableStream<Bytes>;

/** Version 1 of the Standard Schema interface, through which other libraries validate. */
export interface StandardSchemaProps<Value> {
  /** The version of the interface. */
  readonly version: 1;
  /** The library's name. */
  readonly vendor: string;
  /** Gives the value itself, or its issues. */
  readonly validate: (
    value: unknown,
  ) => { value: Value; issues?: undefined } | { issues: DatatypeIssue[] };
  /** Carries the types. It has no value. */
  readonly types?: { readonly input: Value; readonly output: Value };
}

const asBytes = (input: Bytes): Uint8Array =>
  isUint8Array(input) ? input : toBytes('fromBinary', input);

/**
 * Validates, repairs and encodes the values that a descriptor describes.
 *
 * @example
 * ```ts
 * const point = new Datatype({ t: 'object', properties: [{ n: 'x', t: 'int32' }] });
 * point.fromBinary(point.toBinary({ x: 3 })); // { x: 3 }
 * ```
 */
export class Datatype<const D extends Descriptor = Descriptor> {
  /** The descriptor as it was given. {@link resolveDatatype} looks up the names in it. */
  readonly descriptor: D;
  /** Whether a value is valid. It can be passed on without its Datatype. */
  readonly validate: (value: unknown) => value is Infer<D>;
  /** The Standard Schema interface. */
  readonly '~standard': StandardSchemaProps<Infer<D>>;

  private readonly node: Node;
  private readonly maxSize: number;

  /** A descriptor that is not valid gives `ERR_INVALID_DATATYPE`, with the path of the fault. */
  constructor(descriptor: D, options: DatatypeOptions = {}) {
    const { compile = true, maxDepth = 256, maxSize = 256 * 1024 * 1024 } = options;
    checkLimit('Datatype', { maxDepth, maxSize });
    this.descriptor = descriptor;
    this.node = buildNode(descriptor, compile, maxDepth);
    this.maxSize = maxSize;
    this.validate = this.node.test as typeof this.validate;
    this['~standard'] = {
      version: 1,
      vendor: 'sundrykit',
      validate: (value) => (this.validate(value) ? { value } : { issues: this.issues(value) }),
    };
  }

  /** The first 100 faults of a value. A valid one has none. */
  issues(value: unknown): DatatypeIssue[] {
    const issues: DatatypeIssue[] = [];
    findIssues(this.node, value, undefined, issues);
    return issues;
  }

  /** Gives a valid value back. Any other gives `ERR_INVALID_VALUE`, with `details.issues`. */
  parse(value: unknown): Infer<D> {
    return this.checked('parse', value);
  }

  /** A new default value. */
  defaultValue(): Infer<D> {
    return this.checked('defaultValue: a default is needed', this.node.initial());
  }

  /** The nearest valid value: converted, clamped, cut or filled with defaults. The input is not changed. */
  coerce(value: unknown): Infer<D> {
    return this.checked('coerce: a default is needed', coerce(this.node, value));
  }

  /** Encodes a value, which must be valid. The result has a buffer of its own. */
  toBinary(value: Infer<D>): Uint8Array<ArrayBuffer> {
    const { bytes, at } = writeFrame(this.node, this.checked('toBinary', value));
    return bytes.slice(0, at);
  }

  /**
   * Encodes a value into `target` at an offset, and gives the number of bytes written. If they do not
   * fit, it writes nothing and throws `ERR_INVALID_ARGUMENT`, with their number as `details.size`.
   */
  writeBinary(value: Infer<D>, target: Bytes, offset = 0): number {
    checkCount('writeBinary', { offset });
    const room = isUint8Array(target) ? target : toBytes('writeBinary', target);
    const { bytes, at: size } = writeFrame(this.node, this.checked('writeBinary', value));
    if (offset + size > room.length) {
      const problem = `the target must have room for ${size} bytes at offset ${offset}, got ${showValue(target)}`;
      throw badInput('ERR_INVALID_ARGUMENT', `writeBinary: ${problem}`, { size });
    }
    room.set(bytes.subarray(0, size), offset);
    return size;
  }

  /** The number of bytes that {@link Datatype.toBinary} gives. */
  getBinarySize(value: Infer<D>): number {
    return writeFrame(this.node, this.checked('toBinary', value)).at;
  }

  /** Decodes bytes that hold one valid value and nothing else, or throws `ERR_INVALID_BINARY`. */
  fromBinary(bytes: Bytes): Infer<D> {
    return this.read(new Reader(asBytes(bytes), 0), true);
  }

  /** Decodes the value at an offset, whatever follows it, and gives the bytes that it took. */
  readBinary(bytes: Bytes, offset = 0): { value: Infer<D>; length: number } {
    checkCount('readBinary', { offset });
    const reader = new Reader(asBytes(bytes), offset);
    return { value: this.read(reader), length: reader.at - offset };
  }

  /** Decodes values that were written one after another, each as soon as it is whole. */
  async *fromBinaryStream(
    source: BinarySource,
    options: AbortOptions = {},
  ): AsyncGenerator<Infer<D>, void> {
    const chunks = chunksOf('fromBinaryStream', source, options.signal);
    for await (const reader of framesOf(chunks, this.maxSize)) {
      options.signal?.throwIfAborted();
      yield this.read(reader);
    }
  }

  private read(reader: Reader, isAlone = false): Infer<D> {
    const end = readHeader(reader, this.maxSize);
    reader.need(end - reader.at);
    if (isAlone && end < reader.end) reader.refuseTrailing(end);
    reader.end = end;
    const value = this.node.read(reader);
    if (reader.at < end) reader.refuseTrailing(reader.at);
    if (!this.validate(value)) reader.fail(describe(this.issues(value)));
    return value;
  }

  private checked(action: string, value: unknown): Infer<D> {
    if (this.validate(value)) return value;
    const issues = this.issues(value);
    throw badInput('ERR_INVALID_VALUE', `${action}: ${describe(issues)}`, { issues });
  }
}

function describe([{ path, message }, ...others]: DatatypeIssue[]): string {
  return `${showPath(path)} ${message}${others.length > 0 ? ` (and ${others.length} more)` : ''}`;
}

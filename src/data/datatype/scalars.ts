import { showValue } from '../../core/checks/check.js';
import { isDate, isErrorOf } from '../../core/values/kind.js';
import type { CustomDatatype, Descriptor } from './descriptor.js';
import { lengthBounds, lengthSource, notEncodable, type Kind, type Node } from './node.js';

const boolean = (): Node<boolean> => ({
  expected: 'true or false',
  test: (x) => typeof x === 'boolean',
  source: (x) => `typeof ${x}=="boolean"`,
  write: (w, x) => w.byte(x ? 1 : 0),
  read: (r) => r.index(2) === 1,
  convert(value) {
    const match = /^\s*(?:(true|yes|on|1)|false|no|off|0)\s*$/i.exec(toText(value) ?? '');
    return match && match[1] !== undefined;
  },
  initial: () => false,
});

function toText(value: unknown): string | undefined {
  if (isDate(value)) return value.toJSON() ?? undefined;
  return value == null || Object(value) === value ? undefined : String(value);
}

function string(cap?: number): Kind {
  return [
    'minLength maxLength pattern',
    (descriptor): Node<string> => {
      const [min, max, words] = lengthBounds(descriptor, cap);
      const pattern = descriptor.pattern ? new RegExp(descriptor.pattern, 'u') : undefined;
      return {
        isImpossible: min > max,
        expected: `a string${words}${pattern ? ` that matches ${pattern}` : ''}`,
        test: (x) =>
          typeof x === 'string' && x.length >= min && x.length <= max && (pattern?.test(x) ?? true),
        source: (x, refer) =>
          `typeof ${x}=="string"${lengthSource(x, min, max)}${pattern ? `&&${refer(pattern)}.test(${x})` : ''}`,
        write: (w, x) => w.string(x),
        read: (r) => r.string(),
        convert(value) {
          const text = toText(value);
          const cutsPair = text && text.length > max && text.codePointAt(max - 1)! > 0xffff;
          return text?.slice(0, cutsPair ? max - 1 : max).padEnd(min);
        },
        initial: () => ''.padEnd(min),
      };
    },
  ];
}

const enumeration: Kind = [
  'values!',
  ({ values: given }) => {
    const values: unknown[] = [...given!];
    const indexes = new Map(values.map((value, index) => [value, index]));
    const isShort = values.length <= 8;
    const loose = (value: unknown): unknown => toText(value)?.trim().toLowerCase();
    return {
      expected: `one of ${values.slice(0, 20).map(showValue).join(', ')}${values.length > 20 ? ', …' : ''}`,
      isTag: true,
      test: (x) => indexes.has(x),
      source: (x, refer) =>
        isShort
          ? `(${values.map((value) => `${x}===${JSON.stringify(value)}`).join('||')})`
          : `${refer(indexes)}.has(${x})`,
      write: (w, x) => w.varint(isShort ? values.indexOf(x) : indexes.get(x)!),
      read: (r) => values[r.index(values.length)],
      convert: (value) => values.find((each) => each !== null && loose(each) === loose(value)),
      initial: () => values[0],
    };
  },
];

const callable = (): Node => ({
  expected: 'a function',
  test: (x) => typeof x === 'function',
  write: () => notEncodable('a function'),
  read: () => notEncodable('a function'),
  convert: () => undefined,
  initial: () => () => {},
});

/** Every engine that runs this package is little-endian, as the format is. */
function typedArray(Class: Uint8ArrayConstructor): Kind {
  const { name, BYTES_PER_ELEMENT: size } = Class;
  return [
    'minLength maxLength',
    (descriptor): Node<Uint8Array> => {
      const [min, max, words] = lengthBounds(descriptor);
      // The tag, unlike instanceof, holds for the arrays of another realm.
      const test = (x: Uint8Array): boolean =>
        ArrayBuffer.isView(x) &&
        x[Symbol.toStringTag] === name &&
        x.length >= min &&
        x.length <= max;
      return {
        expected: `${name[0] === 'I' ? 'an' : 'a'} ${name}${words}`,
        test,
        write(w, x) {
          w.varint(x.length);
          w.raw(new Uint8Array(x.buffer, x.byteOffset, x.byteLength));
        },
        read: (r) => new Class(r.raw(r.varint() * size).buffer),
        convert(value) {
          if (!Array.isArray(value) && !ArrayBuffer.isView(value)) return;
          const items = Array.from(value as unknown[], (item) => Number(toText(item) ?? 0));
          const array = new Class(Math.min(Math.max(items.length, min), max));
          array.set(items.slice(0, max));
          return array;
        },
        initial: () => new Class(min),
      };
    },
  ];
}

/** A custom value is written after its length, so its codec can reach no other bytes. */
export function customNode(custom: CustomDatatype, options: Descriptor): Node {
  const contextOf = (buffer: ArrayBuffer) => ({ view: new DataView(buffer), offset: 0 });
  return {
    expected: `a valid ${options.t}`,
    test: (x) => Boolean(custom.validate(x, options)),
    write(w, x) {
      if (!custom.toBinary || !custom.getBinarySize) notEncodable(options.t);
      const buffer = new ArrayBuffer(custom.getBinarySize(x, options));
      custom.toBinary(x, buffer, contextOf(buffer), options);
      w.varint(buffer.byteLength);
      w.raw(new Uint8Array(buffer));
    },
    read(r) {
      if (!custom.fromBinary) notEncodable(options.t);
      const { buffer } = r.raw(r.varint());
      try {
        return custom.fromBinary(buffer, contextOf(buffer), options);
      } catch (error) {
        if (!isErrorOf(error, RangeError)) throw error;
        return r.fail(`the bytes do not hold a ${options.t} (${error.message})`);
      }
    },
    convert: (value) => custom.setValid?.(value, options),
    initial: () => (custom.getDef ? custom.getDef(options) : custom.setValid?.(undefined, options)),
  };
}

export function scalarKinds(): Record<string, Kind> {
  const kinds: Record<string, Kind> = {
    boolean: ['', boolean],
    string: string(),
    shortString: string(255),
    enum: enumeration,
    function: ['', callable],
    bytes: typedArray(Uint8Array),
  };
  const integers = [Int8Array, Uint8Array, Int16Array, Uint16Array, Int32Array, Uint32Array];
  for (const Class of [...integers, Float32Array, Float64Array]) {
    kinds[Class.name[0].toLowerCase() + Class.name.slice(1)] = typedArray(Class as never);
  }
  return kinds;
}

import { sizeFault } from '../issues.js';
import type { Linked } from '../link.js';
import { lengthBounds, type Kind, type Node } from '../node.js';
import { convertToFloat } from './number-text.js';
import { toText } from './string.js';

/** Every engine that runs this package is little-endian, as the format is. */
export function typedArrayNode(Class: Uint8ArrayConstructor, descriptor: Linked): Node<Uint8Array> {
  const { name, BYTES_PER_ELEMENT: size } = Class;
  // The tag, unlike instanceof, holds for the arrays of another realm.
  const isOfClass = (x: unknown): x is Uint8Array =>
    ArrayBuffer.isView(x) && (x as Uint8Array)[Symbol.toStringTag] === name;

  /** JSON has such an array as a list of numbers. One that would wrap or be cut is not taken. */
  function convert(value: unknown): unknown {
    if (!Array.isArray(value)) return value;
    const numbers = Array.from(value, convertToFloat) as number[];
    if (numbers.some((number) => typeof number !== 'number')) return value;
    const array = new Class(numbers);
    const isKept = (number: number, i: number): boolean =>
      name[0] === 'F' ? isFinite(array[i]) === isFinite(number) : array[i] === number;
    return numbers.every(isKept) ? array : value;
  }

  const [min, max, words] = lengthBounds(descriptor);
  return {
    expected: `${name[0] === 'I' ? 'an' : 'a'} ${name}${words}`,
    test: (x) => isOfClass(x) && x.length >= min && x.length <= max,
    fault: (x) => (isOfClass(x) ? sizeFault(x.length, min, max) : undefined),
    write(w, x) {
      w.varint(x.length);
      w.raw(new Uint8Array(x.buffer, x.byteOffset, x.byteLength));
    },
    read: (r) => new Class(r.raw(r.varint() * size).buffer),
    convert,
    repair(value) {
      if (!Array.isArray(value) && !ArrayBuffer.isView(value)) return;
      const items = Array.from(value as unknown[], (item) => Number(toText(item) ?? 0));
      const array = new Class(Math.min(Math.max(items.length, min), max));
      array.set(items.slice(0, max));
      return array;
    },
    initial: () => new Class(min),
  };
}

/** The datatype of a typed array's items: `uInt16` for `uint16Array`. */
export const itemOf = (t: string): string =>
  t === 'bytes' ? 'uInt8' : t.replace('uint', 'uInt').replace('Array', '');

/** The classes of typed arrays, by the names of their datatypes. */
export function typedArrayClasses(): Record<string, Uint8ArrayConstructor> {
  const classes = { bytes: Uint8Array } as Record<string, Uint8ArrayConstructor>;
  const integers = [Int8Array, Uint8Array, Int16Array, Uint16Array, Int32Array, Uint32Array];
  for (const Class of [...integers, Float32Array, Float64Array]) {
    classes[Class.name[0].toLowerCase() + Class.name.slice(1)] = Class as never;
  }
  return classes;
}

export const typedArrayKinds = (): Record<string, Kind> =>
  Object.fromEntries(
    Object.entries(typedArrayClasses()).map(([name, Class]) => [
      name,
      ['minLength maxLength', (descriptor) => typedArrayNode(Class, descriptor)],
    ]),
  );

// How each Datatype without parts is typed. Text that cannot be read stays text, and so fails its check.
import { toHex } from '../../../core/values/bytes.js';
import { isDate, isMap, isSet, isUint8Array } from '../../../core/values/kind.js';
import { getOwn } from '../../../core/values/record.js';
import type { StringFormat } from '../../datatype/descriptor.js';
import { isDay } from '../../datatype/kinds/formats.js';
import { kindOf, type Linked } from '../../datatype/link.js';
import type { InputStyle } from '../parts.js';

export interface TextCodec extends InputStyle {
  /** What to say of text that cannot be read, where the type's own name would not help. */
  readonly advice?: string;
  show(value: unknown): string;
  parse(text: string): unknown;
}

const TYPED_ARRAYS = {
  int8Array: Int8Array,
  int16Array: Int16Array,
  uint16Array: Uint16Array,
  int32Array: Int32Array,
  uint32Array: Uint32Array,
  float32Array: Float32Array,
  float64Array: Float64Array,
};
const NUMBER = /^\s*([+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?|NaN|-?Infinity)\s*$/i;
const LONGEST_LINE = 255;

/** JSON, with what it lacks as arrays, objects and strings. */
export function toJsonText(value: unknown): string {
  const replace = (_: string, part: unknown) => {
    if (typeof part === 'bigint' || (typeof part === 'number' && !Number.isFinite(part)))
      return String(part);
    return isMap(part) || isSet(part) || ArrayBuffer.isView(part)
      ? [...(part as Iterable<unknown>)]
      : part;
  };
  return JSON.stringify(value, replace) ?? '';
}

const date: TextCodec = {
  control: 'dateTime',
  show: (value) =>
    isDate(value) && !Number.isNaN(+value)
      ? value.toISOString().replace('.000', '')
      : String(value),
  parse: (text) =>
    isDay(text.slice(0, 10)) && !Number.isNaN(Date.parse(text)) ? new Date(text) : text,
};

const bytes: TextCodec = {
  control: 'code',
  placeholder: '00 ff 7a',
  advice: 'must be pairs of hexadecimal digits, such as 00 ff 7a',
  show: (value) => (isUint8Array(value) ? toHex(value) : String(value)),
  parse(text) {
    const digits = text.replace(/\s/g, '');
    if (digits.length % 2 || /[^\da-f]/i.test(digits)) return text;
    return Uint8Array.from(digits.match(/../g) ?? [], (pair) => parseInt(pair, 16));
  },
};

const numberList = (
  List: (typeof TYPED_ARRAYS)[keyof typeof TYPED_ARRAYS],
  isFloat: boolean,
): TextCodec => ({
  control: 'code',
  placeholder: '1, 2, 3',
  advice: `must be ${isFloat ? 'numbers such as 1.5, 2, 3' : 'whole numbers that fit, such as 1, 2, 3'}`,
  show: (value) => (value instanceof List ? value.join(', ') : String(value)),
  parse(text) {
    // Where spaces part the numbers, a comma between digits may be a decimal mark.
    if (/\d,\d/.test(text) && /\s/.test(text.trim())) return text;
    const words = text.split(/[\s,]+/).filter(Boolean);
    const list = new List(words.map(Number));
    // An integer array would wrap or cut a number that does not fit.
    return words.every((word, i) => NUMBER.test(word) && (isFloat || list[i] === +word))
      ? list
      : text;
  },
});

function enumeration(values: NonNullable<Linked['values']>): TextCodec {
  const isAmbiguous = new Set(values.map(String)).size < values.length || values.includes('');
  const show = isAmbiguous ? toJsonText : String;
  const options = values.map((value) => show(value));
  return {
    control: 'select',
    options,
    show,
    parse: (text) => (options.includes(text) ? values[options.indexOf(text)] : text),
  };
}

const FORMAT_STYLES: Readonly<Record<StringFormat, InputStyle>> = {
  email: { control: 'text', placeholder: 'name@example.com' },
  uuid: { control: 'code' },
  url: { control: 'url' },
  uri: { control: 'url' },
  hostname: { control: 'code', placeholder: 'example.com' },
  date: { control: 'date' },
  time: { control: 'code', placeholder: '23:59:00Z' },
  'date-time': { control: 'code', placeholder: '2026-12-31T23:59:00Z' },
  'local-time': { control: 'time' },
  'local-date-time': { control: 'dateTime' },
  ipv4: { control: 'code', placeholder: '192.0.2.1' },
  ipv6: { control: 'code', placeholder: '2001:db8::1' },
  ip: { control: 'code', placeholder: '192.0.2.1' },
};

/** An `unknown` value is typed as JSON. Any other text is a string. */
const json: TextCodec = {
  control: 'code',
  show: toJsonText,
  parse: (text) => (text === '' ? undefined : custom(() => false).parse(text)),
};

/** A custom datatype takes text as it is, or else as JSON. */
function custom(accepts: (value: unknown) => boolean): TextCodec {
  const parse = (text: string): unknown => {
    try {
      return accepts(text) ? text : JSON.parse(text);
    } catch {
      return text;
    }
  };
  return {
    control: 'text',
    show: (value) => (typeof value === 'string' ? value : toJsonText(value)),
    parse,
  };
}

export function codecOf(descriptor: Linked, accepts: (value: unknown) => boolean): TextCodec {
  const { values = [], maxLength = 0, optional, nullable, min, format } = descriptor;
  const t = kindOf(descriptor);
  const List = getOwn(TYPED_ARRAYS, t);
  if (List) return numberList(List, t.startsWith('float'));
  if (t === 'bytes' || t === 'uint8Array') return bytes;
  if (t === 'date') return date;
  if (t === 'enum') return enumeration(values);
  if (t === 'literal') return enumeration([descriptor.value!]);
  if (t === 'unknown') return json;
  if (format && t !== 'custom')
    return { ...FORMAT_STYLES[format], show: String, parse: (text) => text.trim() };
  if (t === 'boolean')
    return { ...enumeration([true, false]), control: optional || nullable ? 'select' : 'checkbox' };
  if (t === 'string' || t === 'shortString') {
    return {
      control: maxLength > LONGEST_LINE ? 'multiline' : 'text',
      show: String,
      parse: String,
    };
  }
  if (!/^(number|integer|(uInt|int)(8|16|32|64)|float(32|64))$/.test(t)) return custom(accepts);
  const pad = /^(number|float)/.test(t) ? 'decimal' : 'integer';
  const parse = /nt64$/.test(t)
    ? (text: string) => (/^\s*-?\d+\s*$/.test(text) ? BigInt(text) : text)
    : (text: string) => (NUMBER.test(text) ? Number(text) : text);
  return {
    control: t.startsWith('u') || Number(min) >= 0 ? pad : 'text',
    isNumber: true,
    show: String,
    parse,
  };
}

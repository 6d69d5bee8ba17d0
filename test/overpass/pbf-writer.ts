// Writes PBF from the format's .proto files, for the forms that real extracts seldom have.
import { deflateSync } from 'node:zlib';

function varint(value) {
  const bytes = [];
  for (let rest = BigInt.asUintN(64, BigInt(value)); !bytes.length || rest; rest >>= 7n) {
    bytes.push(Number(rest & 127n) | (rest > 127n ? 128 : 0));
  }
  return Buffer.from(bytes);
}

export const zigzag = (value) => (value < 0 ? -2 * value - 1 : 2 * value);
export const packed = (values) => Buffer.concat(values.map(varint));
export const deltas = (values) =>
  packed(values.map((value, i) => zigzag(value - (values[i - 1] ?? 0))));

/** Fields by number. A list is a repeated field, and an object is a message. */
export function message(fields) {
  const parts = Object.entries(fields).flatMap(([field, values]) =>
    [values].flat().flatMap((value) => {
      if (typeof value === 'number') return [varint(field * 8), varint(value)];
      const bytes =
        typeof value === 'string' || Buffer.isBuffer(value) ? Buffer.from(value) : message(value);
      return [varint(field * 8 + 2), varint(bytes.length), bytes];
    }),
  );
  return Buffer.concat(parts);
}

/** `packing` is the field of the Blob: 1 for raw bytes, 3 for zlib. */
export function block(kind, fields, packing = 3) {
  const raw = message(fields);
  const blob = message({ 2: raw.length, [packing]: packing === 3 ? deflateSync(raw) : raw });
  const header = message({ 1: kind, 3: blob.length });
  return Buffer.concat([Buffer.from([0, 0, 0, header.length]), header, blob]);
}

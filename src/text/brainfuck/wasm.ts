// The few parts of WebAssembly's binary format that the compiler needs.
import { isUint8Array } from '../../core/values/kind.js';

/** Bytes, nested freely until they are put together. */
export type Code = number | Uint8Array | readonly Code[];

export const I32 = 0x7f;
export const I64 = 0x7e;

export const op = {
  unreachable: 0x00,
  else: 0x05,
  end: 0x0b,
  select: 0x1b,
  eqz: 0x45,
  lessSigned: 0x48,
  less: 0x49,
  atLeastSigned: 0x4e,
  eqz64: 0x50,
  greater64: 0x56,
  add: 0x6a,
  subtract: 0x6b,
  multiply: 0x6c,
  remainder: 0x70,
  and: 0x71,
  add64: 0x7c,
  subtract64: 0x7d,
  multiply64: 0x7e,
  and64: 0x83,
  xor64: 0x85,
  widen: 0xad,
} as const;

/** LEB128. */
export function unsigned(value: number): number[] {
  return value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...unsigned(value >>> 7)];
}

function signed(value: bigint): number[] {
  const low = Number(value & 0x7fn);
  return value >= -64n && value < 64n ? [low] : [low | 0x80, ...signed(value >> 7n)];
}

export const i32 = (value: number): Code => [0x41, signed(BigInt(value))];
export const i64 = (value: number | bigint): Code => [
  0x42,
  signed(BigInt.asIntN(64, BigInt(value))),
];
export const get = (local: number): Code => [0x20, local];
export const set = (local: number): Code => [0x21, local];
export const tee = (local: number): Code => [0x22, local];
export const setGlobal = (global: number): Code => [0x24, global];
export const call = (index: number): Code => [0x10, unsigned(index)];
export const load8 = (offset = 0): Code => [0x2d, 0, unsigned(offset)];
export const load64: Code = [0x29, 0, 0];
export const store8 = (offset = 0): Code => [0x3a, 0, unsigned(offset)];
export const branch = (depth: number): Code => [0x0c, depth];
export const branchIf = (depth: number): Code => [0x0d, depth];
export const block = (...body: Code[]): Code => [0x02, 0x40, body, op.end];
export const loop = (...body: Code[]): Code => [0x03, 0x40, body, op.end];
export const when = (...body: Code[]): Code => [0x04, 0x40, body, op.end];

export function assemble(code: Code): Uint8Array<ArrayBuffer> {
  let bytes = new Uint8Array(64);
  let length = 0;
  function write(part: Code): void {
    if (typeof part !== 'number' && !isUint8Array(part)) return part.forEach(write);
    const end = length + (typeof part === 'number' ? 1 : part.length);
    if (end > bytes.length) {
      const grown = new Uint8Array(end * 2);
      grown.set(bytes);
      bytes = grown;
    }
    if (typeof part === 'number') bytes[length] = part;
    else bytes.set(part, length);
    length = end;
  }
  write(code);
  return bytes.slice(0, length);
}

/** Code after its length in bytes. */
export function sized(code: Code): Code {
  const bytes = assemble(code);
  return [unsigned(bytes.length), bytes];
}

export const vector = (items: readonly Code[]): Code => [unsigned(items.length), items];
export const name = (text: string): Code => sized(new TextEncoder().encode(text));
export const section = (id: number, items: readonly Code[]): Code => [id, sized(vector(items))];

// How `convert` reads numbers. What cannot be read exactly is given back, to fail its test.

const DECIMAL = /^\s*[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?\s*$/i;
/** No exponent, since a spreadsheet's 1.23457E+11 has already lost digits. */
const WHOLE = /^\s*([+-]?\d+)(?:\.0*)?\s*$/;
const NOT_FINITE = /^\s*(?:NaN|[+-]?Infinity)\s*$/;

/**
 * Reads up to 15 digits with at most one point, or gives NaN. Both numbers of the division are
 * exact, so it rounds as `Number` does, in a fraction of the time.
 */
function shortDecimal(text: string, mayHavePoint: boolean): number {
  const start = text.charCodeAt(0) === 45 ? 1 : 0;
  if (text.length > 15 || text.length === start) return NaN;
  let digits = 0;
  let scale = 0;
  for (let i = start; i < text.length; i++) {
    const digit = text.charCodeAt(i) - 48;
    if (digit >= 0 && digit <= 9) {
      digits = digits * 10 + digit;
      scale *= 10;
    } else if (digit === -2 && mayHavePoint && scale === 0 && i > start) {
      scale = 1;
    } else {
      return NaN;
    }
  }
  const size = scale > 0 ? digits / scale : digits;
  return start ? -size : size;
}

function fromBigint(value: unknown): unknown {
  return typeof value === 'bigint' && Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

export function convertToInteger(value: unknown): unknown {
  if (typeof value !== 'string') return fromBigint(value);
  const short = shortDecimal(value, false);
  if (!Number.isNaN(short)) return short + 0;
  const number = Number(value);
  return Number.isSafeInteger(number) && WHOLE.test(value) ? number + 0 : value;
}

/** A long id would come back with other digits. */
function losesDigits(text: string, number: number): boolean {
  if (Math.abs(number) <= Number.MAX_SAFE_INTEGER) return false;
  const digits = WHOLE.exec(text)?.[1];
  return digits !== undefined && BigInt(digits) !== decimalOf(number, 0);
}

export function convertToFloat(value: unknown): unknown {
  if (typeof value !== 'string') return fromBigint(value);
  const short = shortDecimal(value, true);
  if (!Number.isNaN(short)) return short;
  const number = Number(value);
  if (!Number.isFinite(number)) return NOT_FINITE.test(value) ? number : value;
  return DECIMAL.test(value) && !losesDigits(value, number) ? number : value;
}

export function convertToBigint(value: unknown): unknown {
  if (Number.isSafeInteger(value)) return BigInt(value as number);
  // No 64-bit value is this long, and reading a long run of digits is slow.
  const digits = typeof value === 'string' && value.length < 100 && WHOLE.exec(value)?.[1];
  return digits ? BigInt(digits) : value;
}

/** The digits of a number as it is printed, and the power of ten of the last of them. */
function digitsOf(number: number): [digits: bigint, power: number] {
  const [mantissa, exponent] = number.toExponential().split('e');
  const [whole, fraction = ''] = mantissa.split('.');
  return [BigInt(whole + fraction), Number(exponent) - fraction.length];
}

/** A printed number, counted in a power of ten that is no higher than that of its last digit. */
function decimalOf(number: number, unitPower: number): bigint {
  const [digits, power] = digitsOf(number);
  return digits * 10n ** BigInt(power - unitPower);
}

/** Compares decimals, so that 0.3 is a multiple of 0.1. */
export function isMultiple(value: number, step: number): boolean {
  if (Number.isSafeInteger(value) && Number.isSafeInteger(step)) return value % step === 0;
  if (!Number.isFinite(value)) return false;
  const power = Math.min(digitsOf(value)[1], digitsOf(step)[1]);
  return decimalOf(value, power) % decimalOf(step, power) === 0n;
}

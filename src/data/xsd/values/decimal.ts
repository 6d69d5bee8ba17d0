/** A decimal as its digits, with no needless zero. It never passes through a float. */
export interface Decimal {
  readonly isNegative: boolean;
  readonly whole: string;
  readonly fraction: string;
}

export function parseDecimal(text: string): Decimal | undefined {
  const found = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?$/.exec(text);
  if (!found) return undefined;
  const [, sign, before, after = ''] = found;
  let end = after.length;
  while (after[end - 1] === '0') end--;
  const whole = before.replace(/^0+/, '');
  return {
    isNegative: sign === '-' && (whole !== '' || end > 0),
    whole,
    fraction: after.slice(0, end),
  };
}

/** The shortest way to write a decimal. */
export function formatDecimal({ isNegative, whole, fraction }: Decimal): string {
  return `${isNegative ? '-' : ''}${whole || '0'}${fraction && `.${fraction}`}`;
}

/** The exact sum, with as many places as the term that has most, or `undefined` if one is no decimal. */
export function sumDecimals(terms: readonly string[]): string | undefined {
  const values = terms.map((term) => parseDecimal(term.trim()));
  if (values.includes(undefined)) return undefined;
  const places = terms.reduce(
    (most, term) => Math.max(most, term.trim().split('.')[1]?.length ?? 0),
    0,
  );
  let sum = 0n;
  for (const { isNegative, whole, fraction } of values as Decimal[]) {
    sum += BigInt(`${isNegative ? '-' : ''}0${whole}${fraction.padEnd(places, '0')}`);
  }
  const digits = String(sum < 0n ? -sum : sum).padStart(places + 1, '0');
  const point = digits.length - places;
  return `${sum < 0n ? '-' : ''}${digits.slice(0, point)}${places > 0 ? '.' : ''}${digits.slice(point)}`;
}

export const compareText = (a: string, b: string): number => (a < b ? -1 : +(a > b));

export function compareDecimals(a: Decimal, b: Decimal): number {
  if (a.isNegative !== b.isNegative) return a.isNegative ? -1 : 1;
  const size =
    a.whole.length - b.whole.length ||
    compareText(a.whole, b.whole) ||
    compareText(a.fraction, b.fraction);
  return a.isNegative ? -size : size;
}

/** A number without a negative exponent, for formats that have none: 1e-7 is `0.0000001`. */
export function plainDecimal(value: number): string {
  return `${Number(value)}`.replace(
    /(\d)\.?(\d*)e-(\d+)/,
    (_, first, rest, exponent) => `0.${'0'.repeat(exponent - 1)}${first}${rest}`,
  );
}

/** A UTF-16 code unit as JSON and JavaScript escape it. */
export const unicodeEscape = (unit: string): string =>
  `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;

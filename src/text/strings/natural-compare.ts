import { checkString, invalidArgument } from '../../core/checks/check.js';

/** Options for {@link naturalCompare}. */
export interface NaturalCompareOptions {
  /** The language whose alphabet applies: `sv` puts `ä` after `z`. It is never the machine's. @defaultValue 'en' */
  readonly locale?: string;
}

/** A sort asks for the same one many times. */
let last: { locale: string; collator: Intl.Collator } | undefined;

function collatorFor(locale: string): Intl.Collator {
  try {
    if (last?.locale !== locale)
      last = { locale, collator: new Intl.Collator([locale, 'en'], { numeric: true }) };
    return last.collator;
  } catch {
    throw invalidArgument('naturalCompare', 'locale must be a tag such as sv', locale);
  }
}

/**
 * Compares for `sort` as people do: runs of digits by their value, and letters by the alphabet
 * before accents and case. It gives 0 only for equal strings.
 *
 * @example
 * ```ts
 * ['img10', 'Img2', 'img1'].sort(naturalCompare); // ['img1', 'Img2', 'img10']
 * ```
 */
export function naturalCompare(a: string, b: string, options?: NaturalCompareOptions): number {
  if (typeof a !== 'string' || typeof b !== 'string') checkString('naturalCompare', { a, b });
  return collatorFor(options?.locale ?? 'en').compare(a, b) || Number(a > b) - Number(a < b);
}

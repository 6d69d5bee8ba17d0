import { checkOneOf } from '../../core/checks/check.js';
import { badInput } from '../../core/errors/common.js';
import { graphemesOf } from '../../core/terminal/graphemes.js';

/** What a distance counts as one character. A grapheme is a letter with its marks, or a whole emoji. */
export type DistanceUnit = 'code-unit' | 'code-point' | 'grapheme';

const MOST_SYMBOLS = 0x10000;

export function checkUnit(action: string, unit: DistanceUnit | undefined): void {
  if (unit !== undefined) checkOneOf(action, { unit }, ['code-unit', 'code-point', 'grapheme']);
}

/** Respells texts with one UTF-16 unit for each character, so that the distances need know no other. */
export function inUnits(
  action: string,
  texts: readonly string[],
  unit?: DistanceUnit,
): readonly string[] {
  checkUnit(action, unit);
  if (unit === undefined || unit === 'code-unit') return texts;
  const joinsUnits = unit === 'grapheme' ? /[\u0300-\uffff\r]/ : /[\ud800-\udbff]/;
  if (!texts.some((text) => joinsUnits.test(text))) return texts;
  const symbols = new Map<string, string>();
  function symbolOf(character: string): string {
    if (!symbols.has(character)) symbols.set(character, String.fromCharCode(symbols.size));
    if (symbols.size <= MOST_SYMBOLS) return symbols.get(character)!;
    const message = `${action}: the texts have more than ${MOST_SYMBOLS} different characters`;
    throw badInput('ERR_LIMIT_EXCEEDED', message, { limit: MOST_SYMBOLS });
  }
  // An accent may be typed as part of its letter or after it, and is the same grapheme.
  const split = (text: string): string[] =>
    unit === 'grapheme' ? graphemesOf(text.normalize()) : [...text];
  return texts.map((text) => split(text).map(symbolOf).join(''));
}

import type { Settings } from '../read/settings.js';
import type { CsvColumnType, CsvValue } from '../types.js';
import { readDate } from './dates.js';
import { readNumber } from './numbers.js';

/** One way to read a column. It gives undefined for text that is not spelt in that way. */
export interface Spelling extends CsvColumnType {
  readonly read: (text: string) => CsvValue | undefined;
}

/** What spreadsheets write for the two values, in some of their languages. */
const TRUE = /^(?:true|wahr|vrai|verdadero|vero|verdadeiro|waar)$/i;
const FALSE = /^(?:false|falsch|faux|falso|onwaar)$/i;
/** These are booleans only when asked to be: `NO` is also Norway. */
const YES = /^(?:1|t|y|yes|ja|oui|s[ií])$/i;
const NO = /^(?:0|f|n|no|nein|non|nee)$/i;

function readBoolean(text: string, isAsked: boolean): boolean | undefined {
  if (TRUE.test(text) || (isAsked && YES.test(text))) return true;
  return FALSE.test(text) || (isAsked && NO.test(text)) ? false : undefined;
}

/** The ways in which a column might be spelt. Without a `type`, they are those of every type. */
export function spellingsOf(
  given: Partial<CsvColumnType>,
  { settings, isAsked }: { settings: Settings; isAsked: boolean },
): Spelling[] {
  const { type, decimal = settings.decimal, dateOrder = settings.dateOrder } = given;
  const numbers = (decimal ? [decimal] : (['.', ','] as const)).map((mark): Spelling => {
    return { type: 'number', decimal: mark, read: (text) => readNumber(text, mark, isAsked) };
  });
  const dates = (dateOrder ? [dateOrder] : (['dmy', 'mdy'] as const)).map((order): Spelling => {
    const style = {
      order,
      isAsked,
      isGiven: !!dateOrder,
      maxTwoDigitYear: settings.maxTwoDigitYear,
    };
    return { type: 'date', dateOrder: order, read: (text) => readDate(text, style) };
  });
  const booleans: Spelling = { type: 'boolean', read: (text) => readBoolean(text, isAsked) };
  return [...numbers, ...dates, booleans].filter((each) => !type || each.type === type);
}

/** Makes the test of whether a cell stands for no value. */
export function missingTest({ missing }: Settings): (text: string) => boolean {
  const words = new Set(['', ...missing.map((word) => word.toLowerCase())]);
  const longest = Math.max(0, ...missing.map((word) => word.length));
  return (text) => text.length <= longest && words.has(text.toLowerCase());
}

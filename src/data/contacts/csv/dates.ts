import { showValue } from '../../../core/checks/check.js';
import { badInput } from '../../../core/errors/common.js';
import type { SundryError } from '../../../core/errors/sundry-error.js';
import type { CsvDateOrder } from '../../csv/types.js';
import { readDate } from '../../csv/values/dates.js';

/** How Outlook writes that there is no date. */
export const NO_DATE = /^(?:0+[-/.]0+[-/.]0+|0?1[-/.]0?1[-/.]4501)$/;

function dayOf(text: string, order: CsvDateOrder, isGiven: boolean): string | undefined {
  // Nobody in an address book is born in the future.
  const style = { order, isGiven, isAsked: true, maxTwoDigitYear: new Date().getUTCFullYear() };
  return readDate(text, style)?.toISOString().slice(0, 10);
}

/**
 * The order of a file's dates, or the error that says why it is not known. Failing other evidence,
 * dates without any leading zero, as in Outlook's `0/0/00`, are American: other countries pad the month.
 */
export function findDateOrder(texts: readonly string[]): CsvDateOrder | SundryError {
  const readings = texts.map((text) => ({
    text,
    dmy: dayOf(text, 'dmy', false),
    mdy: dayOf(text, 'mdy', false),
  }));
  const lead = readings.reduce((sum, { dmy, mdy }) => sum + Number(!!dmy) - Number(!!mdy), 0);
  const disputed = readings.find(({ dmy, mdy }) => dmy && mdy && dmy !== mdy);
  const isOneSided = !readings.some(({ dmy, mdy }) => (lead > 0 ? mdy && !dmy : dmy && !mdy));
  if (!disputed || (lead !== 0 && isOneSided)) return lead > 0 ? 'dmy' : 'mdy';
  const slashed = texts.filter((text) => /^\d\d?\/\d\d?\//.test(text));
  const isPadded = slashed.some((text) => /^(?:\d+\/)?0\d\//.test(text));
  if (lead === 0 && !isPadded && slashed.includes('0/0/00')) return 'mdy';
  const message = `readContacts: dates such as ${showValue(disputed.text)} can be read in two ways; give dateOrder: 'dmy' or 'mdy'`;
  return badInput('ERR_AMBIGUOUS_COLUMN', message, { option: 'dateOrder' });
}

/** A date as a card has it. What is no date in that order stays as it is written. */
export const cardDate = (text: string, order: CsvDateOrder | undefined): string =>
  (order ? dayOf(text, order, true) : /^\d{4}-/.test(text) && dayOf(text, 'ymd', true)) || text;

/** A spreadsheet runs text that starts so, in half or full width. Guards that it has count too. */
const FORMULA = /^'*(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/;
/** What starts with a sign but is only a number, or only the sign. */
const HARMLESS = /^(?:[+-]\d[\d.,]*(?:e[+-]?\d+)?%?|-[.,]\d+|-+)$/i;

const isFormula = (text: string): boolean => FORMULA.test(text) && !HARMLESS.test(text);

export const escapeFormula = (text: string): string => (isFormula(text) ? `'${text}` : text);

export const unescapeFormula = (text: string): string =>
  text[0] === "'" && isFormula(text.slice(1)) ? text.slice(1) : text;

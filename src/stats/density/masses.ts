// Summaries of points whose y values are masses, as those of triangularPdf are.
import { checkFinite, invalidArgument } from '../../core/checks/check.js';
import { exp } from '../../core/math/exp.js';
import { entropyOf } from '../entropy.js';
import type { Point } from '../grid.js';
import { checkEnough } from '../numbers.js';

function checkPoints(action: string, pdf: readonly Point[]): void {
  if (!Array.isArray(pdf)) throw invalidArgument(action, 'expected an array of { x, y }', pdf);
  checkEnough(action, pdf.length, 1);
  for (const point of pdf) checkFinite(action, { x: point?.x, y: point?.y });
}

/** The sum of each x times its mass. */
export function expectedValue(pdf: readonly Point[]): number {
  checkPoints('expectedValue', pdf);
  return pdf.reduce((sum, { x, y }) => sum + x * y, 0);
}

/** The first x at which the masses so far reach `area`, or else the last x. */
export function leftTailX(pdf: readonly Point[], area: number): number {
  checkPoints('leftTailX', pdf);
  checkFinite('leftTailX', { area });
  let sum = 0;
  return (pdf.find(({ y }) => (sum += y) >= area) ?? pdf[pdf.length - 1]).x;
}

/** 2 to the power of the entropy in bits: as how many equal points the masses act. */
export function perplexity(pdf: readonly Point[]): number {
  checkPoints('perplexity', pdf);
  return exp(entropyOf(pdf.map(({ y }) => y)));
}

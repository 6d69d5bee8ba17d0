import { readFileSync } from 'node:fs';
import * as stats from 'sundrykit/stats';
import { expect } from 'vitest';
import { sundryError } from '../support/errors.js';

export const readSample = (name) =>
  JSON.parse(readFileSync(new URL(`samples/${name}.json`, import.meta.url), 'utf8'));

export const refusal = (words) => sundryError('ERR_INVALID_ARGUMENT', words);
export const tooLittle = (words) => sundryError('ERR_NOT_ENOUGH_DATA', words);

/** Compares data of any shape. Numbers may differ by `tolerance`, relative to those above 1. */
export function expectNear(actual, expected, tolerance = 1e-12) {
  const snap = (value, target) => {
    if (typeof target === 'number') {
      return Math.abs(value - target) <= tolerance * Math.max(1, Math.abs(target)) ? target : value;
    }
    if (Array.isArray(value)) return value.map((item, i) => snap(item, target?.[i]));
    if (typeof value !== 'object') return value;
    return Object.fromEntries(Object.entries(value).map(([k, v]) => [k, snap(v, target?.[k])]));
  };
  expect(snap(actual, expected)).toEqual(expected);
}

/** Compares the parts that `expected` has, each number within a share of itself however small it is. */
export function expectRelative(actual, expected, tolerance = 1e-9) {
  const snap = (value, target) => {
    if (typeof target === 'number') {
      return value === target || Math.abs(value / target - 1) <= tolerance ? target : value;
    }
    if (Array.isArray(target)) return value.map((item, i) => snap(item, target[i]));
    if (typeof target !== 'object') return value;
    return Object.fromEntries(
      Object.keys(target).map((key) => [key, snap(value[key], target[key])]),
    );
  };
  expect(snap(actual, expected)).toEqual(expected);
}

/** The relative error of each value in a case. A point is `[x, pdf, cdf, survival]`. */
export function distributionErrors({ name, params, points, quantile, upperQuantile }) {
  const numbers = Object.entries(params).map(([key, value]) => [key, Number(value)]);
  const law = stats[`${name}Distribution`](Object.fromEntries(numbers));
  return [
    ...points.flatMap(([x, ...values]) =>
      ['pdf', 'cdf', 'survival'].map((method, i) => [method, x, values[i]]),
    ),
    ...quantile.map((pair) => ['quantile', ...pair]),
    ...upperQuantile.map((pair) => ['upperQuantile', ...pair]),
  ]
    .filter(([, , right]) => right !== null)
    .map(([method, at, right]) => {
      const value = law[method](at);
      return { name, params, method, at, error: value === right ? 0 : Math.abs(value / right - 1) };
    });
}

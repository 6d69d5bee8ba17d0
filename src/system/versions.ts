// Version ranges as npm writes them. This entry imports no package, and a system's versions, such
// as 22.04 or 10.0.19041.1, are not those of semver.
import { checkString, invalidArgument } from '../core/checks/check.js';

type Test = (version: readonly number[]) => boolean;

/** A version by itself is the least that will do. */
const LEAST = /^\s*v?(\d+(\.\d+)*\+?|\d+\.\d+\.\d+-[\w.-]+)\s*$/;
const COMPARATOR = /^([<>]=?|[=^~])?v?((?:\d+\.)*(?:\d+|[x*](?:\.[x*])*))$/i;

const numbersIn = (text: string): number[] => (text.match(/\d+/g) ?? []).map(Number);

/** Compares only as many parts as `wanted` has, so that 20.9.1 equals 20. */
const compare = (version: readonly number[], wanted: readonly number[]): number =>
  wanted.map((part, i) => (version[i] ?? 0) - part).find(Boolean) ?? 0;

function comparatorTest(comparator: string): Test | undefined {
  const [, operator = '=', text] = COMPARATOR.exec(comparator) ?? [];
  if (text === undefined) return undefined;
  const wanted = numbersIn(text);
  // A tilde fixes the first two parts, and a caret those up to the first that is not zero.
  const fixedCount = operator === '~' ? 2 : wanted.findIndex(Boolean) + 1 || wanted.length;
  return (version) => {
    const order = compare(version, wanted);
    if (operator === '~' || operator === '^') {
      return order >= 0 && compare(version, wanted.slice(0, fixedCount)) === 0;
    }
    return operator.includes(order === 0 ? '=' : order < 0 ? '<' : '>');
  };
}

function rangeTest(range: string): Test | undefined {
  const alternatives = range.split('||').map((alternative) =>
    (alternative.trim() || '*')
      .replace(/^(\S+)\s+-\s+(\S+)$/, '>=$1 <=$2')
      .replace(/([<>=^~])\s+/g, '$1')
      .split(/\s+/)
      .map(comparatorTest),
  );
  if (alternatives.flat().includes(undefined)) return undefined;
  return (version) => alternatives.some((tests) => tests.every((test) => test!(version)));
}

/** Checks a requirement's text, and gives its test. A version without a number leaves that open. */
export function versionTest(
  action: string,
  name: string,
  wanted: unknown,
): (version: string | undefined) => boolean | undefined {
  checkString(action, { [name]: wanted });
  const text = wanted as string;
  const test = rangeTest(LEAST.test(text) ? `>=${numbersIn(text).join('.')}` : text);
  if (!test) {
    const rule = `${name} must be a least version such as 20.19, or a range such as >=20 <23`;
    throw invalidArgument(action, rule, text);
  }
  return (version = '') => (/\d/.test(version) ? test(numbersIn(version)) : undefined);
}

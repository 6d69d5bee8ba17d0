import satisfies from 'semver/functions/satisfies.js';
import validRange from 'semver/ranges/valid.js';
import { checkString, invalidArgument } from '../core/checks/check.js';

/** A version by itself is the least that will do. */
const LEAST = /^\s*v?(\d+(\.\d+)*\+?|\d+\.\d+\.\d+-[\w.-]+)\s*$/;

const numbersIn = (text: string): number[] => (text.match(/\d+/g) ?? []).map(Number);

function reaches(version: string, least: string): boolean {
  const has = numbersIn(version);
  const differences = numbersIn(least).map((part, i) => (has[i] ?? 0) - part);
  return (differences.find(Boolean) ?? 0) >= 0;
}

/** Checks a requirement's text, and gives its test. A version without a number leaves that open. */
export function versionTest(
  action: string,
  name: string,
  wanted: unknown,
): (version: string | undefined) => boolean | undefined {
  checkString(action, { [name]: wanted });
  const text = wanted as string;
  // A system's versions, such as 22.04, have zeros that semver refuses.
  const range = text.replace(/\b0+(?=\d)/g, '');
  if (!LEAST.test(text) && validRange(range) === null) {
    const rule = `${name} must be a least version such as 20.19, or a range such as >=20 <23`;
    throw invalidArgument(action, rule, text);
  }
  return (version = '') => {
    const [major, minor = 0, patch = 0] = numbersIn(version);
    if (major === undefined) return undefined;
    return LEAST.test(text)
      ? reaches(version, text)
      : satisfies(`${major}.${minor}.${patch}`, range);
  };
}

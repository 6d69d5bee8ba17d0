// What all tests share: their options, their result, and the way from a statistic to both.
import { checker, checkOneOf, checkOptionsObject } from '../../core/checks/check.js';
import type { PeerNames } from '../../core/checks/check.js';
import { SundryError } from '../../core/errors/sundry-error.js';
import type { Distribution } from '../distributions/distribution.js';
import { readOptions, type AnyValueOptions } from '../gaps.js';

/** What a test looks for: any difference, or only that the first is less or greater. */
export type Alternative = 'two-sided' | 'less' | 'greater';

/** Options that most tests take. */
export interface TestOptions {
  /** What to look for. @defaultValue 'two-sided' */
  readonly alternative?: Alternative;
  /** The confidence level of the interval. @defaultValue 0.95 */
  readonly level?: number;
}

/** Options for a test that has an exact and an asymptotic form. */
export interface ExactTestOptions extends TestOptions {
  /** Chooses the form. By default, the exact one for small samples. */
  readonly exact?: boolean;
}

/** A confidence interval. For a one-sided test, one end is that of the possible values. */
export interface Interval {
  /** Its lower end. */
  readonly low: number;
  /** Its upper end. */
  readonly high: number;
}

/** What every test gives. `Df` is a pair for a statistic that is a ratio of variances. */
export interface TestResult<Df = number> {
  /** The test statistic. */
  readonly statistic: number;
  /** The chance of a statistic at least as extreme, if there is no effect. */
  readonly pValue: number;
  /** Whether `pValue` comes from the statistic's exact distribution, and not from an approximation. */
  readonly exact: boolean;
  /** The number of observations, or pairs, that the test used. */
  readonly count: number;
  /** The degrees of freedom, where the test has them. */
  readonly df?: Df;
  /** The quantity that is tested, such as a difference of means. */
  readonly estimate?: number;
  /** A confidence interval for `estimate`. */
  readonly interval?: Interval;
  /** The size of the effect, on a scale that does not depend on the units. */
  readonly effectSize?: number;
}

/** A {@link TestResult} in which some of the optional parts are certain to be there. */
export type TestResultWith<Part extends keyof TestResult, Df = number> = TestResult<Df> &
  Required<Pick<TestResult<Df>, Part>>;

export type Settled = Required<TestOptions>;

const checkLevel = /* @__PURE__ */ checker('above 0 and below 1', (x) => x > 0 && x < 1);

/** A test's options, checked and with their defaults. */
export function readTestOptions<Options>(
  action: string,
  rest: readonly [options?: Options],
  peerNames?: PeerNames,
): NonNullable<Options> & Settled & AnyValueOptions {
  // `tTest(xs, 5)` means a mean of 5, where `groups.map(tTest)` passes a list too.
  if (rest.length === 1 && rest[0] !== undefined)
    checkOptionsObject(action, rest[0], 'alternative');
  const names = {
    level: 'conf.level confLevel confidence_level confidence',
    alternative: 'tails',
    ...peerNames,
  };
  const options = readOptions(action, rest, names);
  const { alternative = 'two-sided', level = 0.95, exact = false } = options as ExactTestOptions;
  checkOneOf(action, { alternative }, ['two-sided', 'less', 'greater']);
  checkOneOf(action, { exact }, [true, false]);
  checkLevel(action, { level });
  return { ...options, alternative, level };
}

/** The p-value from the chances of a statistic at most, and at least, as great as the one seen. */
export function pValueOf({ alternative }: Settled, atMost: number, atLeast: number): number {
  const twoSided = 2 * Math.min(atMost, atLeast);
  return Math.min(
    alternative === 'two-sided' ? twoSided : alternative === 'less' ? atMost : atLeast,
    1,
  );
}

export function pValueFrom(
  options: Settled,
  law: Distribution<number | undefined>,
  statistic: number,
): number {
  return pValueOf(options, law.cdf(statistic), law.survival(statistic));
}

/** An interval whose ends `endAt` gives, from the side and the chance of a miss there. */
export function intervalOf(
  { alternative, level }: Settled,
  endAt: (sign: -1 | 1, chance: number) => number,
  [least, greatest] = [-Infinity, Infinity],
): Interval {
  const chance = alternative === 'two-sided' ? (1 - level) / 2 : 1 - level;
  return {
    low: alternative === 'less' ? least : endAt(-1, chance),
    high: alternative === 'greater' ? greatest : endAt(1, chance),
  };
}

/** Refuses an exact form that would take more than some seconds. */
export function checkExactWork(action: string, steps: number): void {
  if (steps <= 3e9) return;
  const message = `${action}: the sample is too large for the exact form; leave out the exact option`;
  throw new SundryError('ERR_LIMIT_EXCEEDED', message, {
    status: 'RESOURCE_EXHAUSTED',
    details: { option: 'exact' },
  });
}

/** The chances of a whole statistic at most, and at least, `seen`, from the chance of each value. */
export function tailsOf(chances: Float64Array, seen: number): [atMost: number, atLeast: number] {
  const total = (part: Float64Array): number => part.reduce((sum, chance) => sum + chance, 0);
  const whole = total(chances);
  return [total(chances.subarray(0, seen + 1)) / whole, total(chances.subarray(seen)) / whole];
}

import type {
  StandardIssue,
  StandardResult,
  StandardSchema,
} from '../../core/checks/standard-schema.js';
import { isBlob } from '../../core/values/kind.js';
import { getOwn, setOwn } from '../../core/values/record.js';
import type { Fields } from './fields.js';
import { refusal } from './problem.js';
import { readingsOf, revive } from './readings.js';

const MAX_ISSUES = 20;

const keysOf = ({ path = [] }: StandardIssue): (string | number)[] =>
  Array.from(path, (step) => {
    const key = typeof step === 'object' ? step.key : step;
    return typeof key === 'number' ? key : String(key);
  });

/** The error that names each fault of a part. A response's faults are the server's own. */
export function invalid(part: string, found: readonly StandardIssue[]): Error {
  const byText = new Map<string, object>();
  for (const issue of found) {
    const { message } = issue;
    const path = keysOf(issue);
    if (
      byText.set(`${[part, ...path].join('.')}: ${message}`, { path, message }).size >= MAX_ISSUES
    )
      break;
  }
  const message = [...byText.keys()].join('; ');
  const details = { part, issues: [...byText.values()] };
  return part === 'response'
    ? refusal(500, 'INVALID_RESPONSE', message, details)
    : refusal(400, 'INVALID_REQUEST', message, details);
}

/**
 * JSON has neither dates nor bigints, so the refused strings that spell one are offered again as
 * that. If the body still fails, it throws a 400 that names each fault.
 */
export async function recheckBody(
  schema: StandardSchema,
  body: unknown,
  issues: readonly StandardIssue[],
): Promise<unknown> {
  const root = { body };
  const placeOf = (issue: StandardIssue): string => `${keysOf(issue)}`;
  const revived = new Set<string>();
  for (const issue of issues) {
    const keys = ['body', ...keysOf(issue)] as string[];
    const last = keys.pop()!;
    const owner = keys.reduce<Record<string, unknown>>(
      (parent, key) => Object(getOwn(parent, key)),
      root,
    );
    const value = getOwn(owner, last);
    if (revive(value) === value) continue;
    setOwn(owner, last, revive(value));
    revived.add(placeOf(issue));
  }
  const result: StandardResult<unknown> = revived.size
    ? await schema['~standard'].validate(root.body)
    : { issues };
  if (!result.issues) return result.value;
  // What is refused in both forms is described as it was sent.
  const refused = new Set(result.issues.map(placeOf));
  throw invalid('body', [
    ...issues.filter((issue) => refused.has(placeOf(issue))),
    ...result.issues.filter((issue) => !revived.has(placeOf(issue)) || !isTypeIssue(issue)),
  ]);
}

/** Whether an issue may say no more than that a guessed type was the wrong one. */
const isTypeIssue = (issue: StandardIssue): boolean =>
  !/^(too_|custom)/.test((issue as { code?: string }).code!);

/** That a field is no good as a list, a bigint or null either would tell the caller nothing. */
function isTelling(issue: StandardIssue, reading: unknown, sent: unknown[] = []): boolean {
  const item = Array.isArray(reading) ? reading[(keysOf(issue)[1] as number) ?? 0] : reading;
  const isWrapped = Array.isArray(reading) && sent.length < 2 && issue.path!.length < 2;
  const isGuess = !/str|num|boo/.test(typeof item) && !isBlob(item);
  return !sent.length || !isTypeIssue(issue) || !(isWrapped || isGuess);
}

/** Checks fields of text. Each that is refused is offered again in its next reading. */
export async function checkFields(
  schema: StandardSchema,
  fields: Fields,
  part: string,
): Promise<unknown> {
  const readings = new Map([...fields].map(([name, values]) => [name, readingsOf(values, part)]));
  const earlier: StandardIssue[] = [];
  const nameOf = (issue: StandardIssue): string => keysOf(issue)[0] as string;
  for (;;) {
    const given = [...readings].filter(([, [reading]]) => reading !== undefined);
    const value = Object.fromEntries(given.map(([name, [reading]]) => [name, reading]));
    const result = await schema['~standard'].validate(value);
    if (!result.issues) return result.value;
    for (const issue of result.issues) {
      const name = nameOf(issue);
      if (isTelling(issue, getOwn(value, name), fields.get(name))) earlier.push(issue);
    }
    const refused = new Set(result.issues.map(nameOf));
    const open = [...refused].filter((name) => (readings.get(name)?.length ?? 0) > 1);
    for (const name of open) readings.get(name)!.shift();
    if (!open.length) {
      const telling = earlier.filter((issue) => refused.has(nameOf(issue)));
      throw invalid(part, telling.length ? telling : result.issues);
    }
  }
}

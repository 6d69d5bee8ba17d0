import type { StandardIssue, StandardSchema } from '../../core/checks/standard-schema.js';
import { append } from '../../core/values/lists.js';
import { refusal } from './problem.js';

const MAX_ISSUES = 20;

const keysOf = ({ path = [] }: StandardIssue): (string | number)[] =>
  Array.from(path, (step) => {
    const key = typeof step === 'object' ? step.key : step;
    return typeof key === 'number' ? key : String(key);
  });

function invalid(part: string, found: readonly StandardIssue[]): Error {
  const byText = new Map<string, object>();
  for (const issue of found.slice(0, MAX_ISSUES)) {
    const { message } = issue;
    const path = keysOf(issue);
    byText.set(`${[part, ...path].join('.')}: ${message}`, { path, message });
  }
  const message = [...byText.keys()].join('; ');
  return refusal(400, 'INVALID_REQUEST', message, { part, issues: [...byText.values()] });
}

/** What the schema makes of a value. It throws a 400 that names each fault. */
export async function checkValue(schema: StandardSchema, value: unknown): Promise<unknown> {
  const result = await schema['~standard'].validate(value);
  if (result.issues) throw invalid('body', result.issues);
  return result.value;
}

const toScalar = (value: unknown): unknown =>
  /^(true|false|-?(0|[1-9]\d{0,14})(\.\d+)?(e[+-]?\d\d?)?)$/.test(value as string)
    ? JSON.parse(value as string)
    : value;

/** What a field may mean, the likeliest first: text, a number or boolean, or a list of either. */
function readingsOf(values: unknown[]): unknown[] {
  const lists = [values, values.map(toScalar)];
  return values.length > 1 ? lists : [values[0], lists[1][0], ...lists];
}

/**
 * Checks a query or a form. Its fields are all text, and a schema cannot be asked what it wants,
 * so each refused field is offered again in its next reading.
 */
export async function checkFields(
  schema: StandardSchema,
  entries: Iterable<[string, unknown]>,
  part: string,
): Promise<unknown> {
  const fields = new Map<string, unknown[]>();
  for (const [name, value] of entries) append(fields, name, value);
  for (const [name, values] of fields) fields.set(name, readingsOf(values));

  const earlier: StandardIssue[] = [];
  const nameOf = (issue: StandardIssue): string => keysOf(issue)[0] as string;
  for (;;) {
    const value = Object.fromEntries([...fields].map(([name, [reading]]) => [name, reading]));
    const result = await schema['~standard'].validate(value);
    if (!result.issues) return result.value;
    // That a single value is no good as a list either would tell the caller nothing.
    for (const issue of result.issues) {
      const reading = fields.get(nameOf(issue))?.[0];
      const isWrapped = Array.isArray(reading) && reading.length < 2;
      if (!isWrapped || issue.path!.length > 1) earlier.push(issue);
    }
    const refused = new Set(result.issues.map(nameOf));
    const open = [...refused].filter((name) => fields.get(name)?.[1] !== undefined);
    for (const name of open) fields.get(name)!.shift();
    if (!open.length) {
      throw invalid(
        part,
        earlier.filter((issue) => refused.has(nameOf(issue))),
      );
    }
  }
}

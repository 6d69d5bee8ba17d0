// Standard Schema does not say what a field expects, so that is found by offering it values.
import { showValue } from '../../../core/checks/check.js';
import type { StandardIssue, StandardResult } from '../../../core/checks/standard-schema.js';
import { isDate } from '../../../core/values/kind.js';
import { getOwn, setOwn } from '../../../core/values/record.js';
import type { TextRow } from '../read/columns.js';
import type { Problem } from '../read/problems.js';
import type { Settings } from '../read/settings.js';
import type { CsvTypeName } from '../types.js';
import { missingTest, spellingsOf } from './spellings.js';

type Result = StandardResult<unknown>;
type Row = Record<string, unknown>;

/** Work that yields the promises of an asynchronous schema, and is resumed with their values. */
export type Steps<Value> = Generator<PromiseLike<Result>, Value, Result>;

/** A column that this many rows have not settled stays text. */
const MOST_TRIES = 10;

function* validate({ schema }: Settings, row: Row): Steps<Result> {
  const result = schema!['~standard'].validate(row);
  return 'then' in result ? yield result : result;
}

function keyOf({ path }: StandardIssue): string | undefined {
  const first = path?.[0];
  return first === undefined ? undefined : String(typeof first === 'object' ? first.key : first);
}

const faultyKeys = ({ issues = [] }: Result): Set<string | undefined> => new Set(issues.map(keyOf));

const outputOf = (result: Result, name: string): unknown =>
  result.issues ? undefined : getOwn(Object(result.value) as Row, name);

const typeOf = (value: unknown): string => (isDate(value) ? 'date' : typeof value);

/** Offers one row's cells in every spelling, and notes the types that this makes plain. */
function* probeRow(
  settings: Settings,
  text: TextRow,
  found: Map<string, CsvTypeName>,
): Steps<void> {
  const isMissing = missingTest(settings);
  const names = Object.keys(text).filter((name) => !isMissing(text[name]));
  const refusedAsText = faultyKeys(yield* validate(settings, { ...text }));
  const accepted = new Map(names.map((name) => [name, new Set<string>()]));
  const best: Row = { ...text };
  for (const { type, read } of spellingsOf({}, { settings, isAsked: true })) {
    const values = names.map((name) => [name, read(text[name])] as const);
    const offered = values.filter(([, value]) => value !== undefined);
    if (offered.length === 0) continue;
    const refused = faultyKeys(
      yield* validate(settings, { ...best, ...Object.fromEntries(offered) }),
    );
    for (const [name, value] of offered.filter(([name]) => !refused.has(name))) {
      accepted.get(name)!.add(type);
      if (!refusedAsText.delete(name)) continue;
      setOwn<unknown>(best, name, value);
      if (!found.has(name)) found.set(name, type);
    }
  }
  // A schema that converts text itself shows in its output what it wants.
  const blanks = Object.keys(text).filter((name) => isMissing(text[name]));
  const result = yield* validateWithBlanks(settings, best, blanks);
  for (const name of result.issues ? [] : names.filter((each) => !found.has(each))) {
    const type = typeOf(outputOf(result, name));
    found.set(name, accepted.get(name)!.has(type) ? (type as CsvTypeName) : 'string');
  }
}

/** The types that the schema expects of the columns, as far as some rows show them. */
export function* expectedTypes(
  settings: Settings,
  rows: readonly TextRow[],
): Steps<Map<string, CsvTypeName>> {
  const isMissing = missingTest(settings);
  const found = new Map<string, CsvTypeName>();
  const tries = new Map(Object.keys(rows[0] ?? {}).map((name) => [name, 0]));
  for (const row of rows) {
    if (tries.size === 0) break;
    const shown = [...tries.keys()].filter((name) => !isMissing(row[name] ?? ''));
    if (shown.length > 0) yield* probeRow(settings, row, found);
    for (const name of shown) {
      if (found.has(name) || tries.get(name) === MOST_TRIES) tries.delete(name);
      else tries.set(name, tries.get(name)! + 1);
    }
  }
  return found;
}

/** Validates a row. A blank that the schema refuses is left out, and failing that is `null`. */
export function* validateWithBlanks(
  settings: Settings,
  row: Row,
  blanks: readonly string[],
): Steps<Result> {
  const offered = { ...row };
  const refusedOf = (result: Result): string[] => {
    if (!result.issues) return [];
    const keys = faultyKeys(result);
    return blanks.filter((name) => keys.has(name));
  };
  // A schema that converts would make 0 or false of a null.
  for (const name of blanks) if (offered[name] === null) delete offered[name];
  let result = yield* validate(settings, offered);
  const present = refusedOf(result).filter((name) => Object.hasOwn(offered, name));
  if (present.length > 0) {
    for (const name of present) delete offered[name];
    result = yield* validate(settings, offered);
  }
  const required = refusedOf(result);
  if (required.length === 0) return result;
  for (const name of required) setOwn(offered, name, null);
  const withNulls = yield* validate(settings, offered);
  const areKept = required.every((name) => outputOf(withNulls, name) == null);
  return areKept && refusedOf(withNulls).length === 0 ? withNulls : result;
}

export function schemaProblem(
  issues: readonly StandardIssue[],
  row: TextRow,
  line: number,
): Problem {
  const column = issues.length > 0 ? keyOf(issues[0]) : undefined;
  const text = column === undefined ? undefined : getOwn(row, column);
  const cell = text === undefined ? 'which the file lacks' : `with ${showValue(text)}`;
  const place = column === undefined ? 'the row' : `column ${showValue(column)}, ${cell}`;
  const others = issues.length > 1 ? ` (and ${issues.length - 1} more)` : '';
  const message = `${place}: ${issues[0]?.message ?? 'the schema refuses it'}${others}`;
  return { line, message, code: 'ERR_INVALID_VALUE', details: { column, issues, row } };
}

import { checkString, invalidArgument } from '../../core/checks/check.js';
import { badInput } from '../../core/errors/common.js';
import type { SundryError } from '../../core/errors/sundry-error.js';
import { isSet } from '../../core/values/kind.js';
import { unsendable, unsupported } from '../errors.js';
import { asItWasRead } from '../values/json-scalars.js';
import { isNumberArray } from '../values/json-text.js';
import { isSqlValue } from '../values/wrappers.js';
import { scanSql, type List, type ListItem, type Placeholder } from './scan.js';
import { Statement } from './statement.js';
import { compileFragment, isFragment, type SqlText } from './tag.js';

/** A query's values: a list for `$1`, `$2`, or an object for `$name`, its keys with or without `$`. */
export type QueryParams = readonly unknown[] | object;

/** Past this length an `IN` list goes as one array, so that no number of ids is too many. */
const MAX_SPREAD = 1000;

const isNumbered = ({ name }: Placeholder): boolean => /^\d+$/.test(name);

function missing(name: string, hint = ''): SundryError {
  return badInput('ERR_MISSING_PARAMETER', `query: no value was given for $${name}${hint}`, {
    parameter: name,
  });
}

function valueOf(params: object, name: string): unknown {
  const key = Object.hasOwn(params, name) ? name : `$${name}`;
  if (!Object.hasOwn(params, key)) throw missing(name);
  return asItWasRead(params, key, (params as Record<string, unknown>)[key]);
}

/** The items that a value spreads to in its place, or undefined where it stays one value. */
function itemsOf(value: unknown, { item }: Placeholder): readonly unknown[] | undefined {
  if (typeof value !== 'object') return undefined;
  if (isSqlValue(value)) return value.sqlForm === 'list' ? (value.value as unknown[]) : undefined;
  const isList = Array.isArray(value) || isSet(value) || isNumberArray(value);
  return item && isList ? [...value] : undefined;
}

/** Rewrites a statement from left to right, with numbers in place of names. */
class Binder {
  readonly #statement = new Statement();
  readonly #sql: string;
  /** What a name has become, so that one which appears twice is sent once. */
  readonly #written = new Map<string, string>();
  /** The run of empty arrays that the current list starts with, and the text before that list. */
  #empties: { list: List; count: number; textBefore: string } | undefined;
  #copied = 0;

  constructor(sql: string) {
    this.#sql = sql;
  }

  bind(placeholder: Placeholder, value: unknown): void {
    const { name, start, end, item, takesSqlArray } = placeholder;
    const items = itemsOf(value, placeholder);
    if (!items) {
      const add = (): string => this.#statement.add(value, `$${name}`, takesSqlArray);
      this.#replace(start, end, this.#once(name, add));
    } else if (item?.list.isTypedByContext && item.list.commas.length === 0 && !item.cast) {
      // The server takes ARRAY[$1, $2] for text[], and gives a lone parameter the type that fits.
      const array = this.#statement.add(items, `$${name}`, true);
      this.#replace(item.list.start, item.list.end, `(${array})`);
    } else if (items.length === 0) {
      if (!item) throw unsendable(`$${name}`, 'an empty spread() outside IN (…) and ARRAY[…]');
      this.#dropEmpty(start, item);
    } else if (item && fitsOneArray(items, item)) {
      const array = this.#statement.add(items, `$${name}`, true);
      this.#replaceList(item.list, item.cast ? `${array}${item.cast}[]` : array);
    } else {
      const key = `${name} ${item?.list.kind === 'ARRAY'} ${item?.cast}`;
      const text = this.#once(key, () => this.#spread(items, placeholder));
      this.#replace(start, item?.end ?? end, text);
    }
  }

  finish(): Statement {
    this.#statement.text += this.#sql.slice(this.#copied);
    return this.#statement;
  }

  #once(key: string, write: () => string): string {
    let text = this.#written.get(key);
    if (text === undefined) this.#written.set(key, (text = write()));
    return text;
  }

  #replace(start: number, end: number, text: string): void {
    this.#statement.text += this.#sql.slice(this.#copied, start) + text;
    this.#copied = end;
  }

  #replaceList({ kind, start, end }: List, array: string): void {
    // The space keeps the operator apart from one that may stand before it.
    this.#replace(start, end, ` ${kind === 'IN' ? '= ANY' : '<> ALL'}(${array})`);
  }

  #spread(items: readonly unknown[], placeholder: Placeholder, depth = 0): string {
    const { name, item } = placeholder;
    const inArray = item?.list.kind === 'ARRAY';
    const parts = items.map((value) => {
      if (!Array.isArray(value) || (depth > 0 && !inArray)) {
        return this.#statement.add(value, `$${name}`) + (item?.cast ?? '');
      }
      const inner = this.#spread(value, placeholder, depth + 1);
      return inArray ? `[${inner}]` : `(${inner})`;
    });
    return parts.join(', ');
  }

  /** Takes an empty array out of its list, with one comma, or with the list if nothing is left. */
  #dropEmpty(start: number, { list, index, cast, end }: ListItem): void {
    const statement = this.#statement;
    if (index === 0) {
      const textBefore = statement.text + this.#sql.slice(this.#copied, list.start);
      this.#empties = { list, count: 0, textBefore };
    }
    const empties = this.#empties;
    if (empties?.list !== list || empties.count++ !== index) {
      this.#empties = undefined;
      return this.#replace(list.commas[index - 1], end, '');
    }
    if (index < list.commas.length) return this.#replace(start, list.commas[index] + 1, '');

    [statement.text, this.#copied] = [empties.textBefore, list.start];
    if (list.kind === 'ARRAY') this.#replace(list.start, list.end, `ARRAY[]${cast || '::text'}[]`);
    else this.#replaceList(list, cast ? `'{}'${cast}[]` : `'{}'`);
  }
}

function fitsOneArray(items: readonly unknown[], { list }: ListItem): boolean {
  const isWholeInList = list.kind !== 'ARRAY' && list.commas.length === 0;
  return isWholeInList && items.length > MAX_SPREAD && !items.some(Array.isArray);
}

function bindByPosition(
  sql: string,
  placeholders: readonly Placeholder[],
  values: readonly unknown[],
): Statement {
  const sqlArrays = new Set<number>();
  for (const placeholder of placeholders) {
    const { name } = placeholder;
    if (!isNumbered(placeholder)) throw missing(name, '; named parameters need an object');
    // With no values at all, the numbers may be those of a function or a PREPARE.
    if (values.length > 0 && Number(name) > values.length) throw missing(name);
    if (placeholder.takesSqlArray) sqlArrays.add(Number(name));
  }
  const statement = new Statement(sql);
  for (const [i, value] of values.entries())
    statement.add(value, `$${i + 1}`, sqlArrays.has(i + 1));
  return statement;
}

/** The texts of statements in which each placeholder is one parameter. They are the same at every call. */
const plainTexts = /* @__PURE__ */ new WeakMap<readonly Placeholder[], string>();

const maySpread = (value: unknown): boolean =>
  typeof value === 'object' && value !== null && (Symbol.iterator in value || isSqlValue(value));

/** Takes a value for each placeholder. */
function bindEach(
  sql: string,
  placeholders: readonly Placeholder[],
  values: readonly unknown[],
): Statement {
  const isPlain = !values.some(maySpread);
  const text = isPlain ? plainTexts.get(placeholders) : undefined;
  if (text !== undefined) {
    const statement = new Statement(text);
    for (let i = 0; i < values.length; i++) statement.add(values[i], `$${placeholders[i].name}`);
    return statement;
  }
  const binder = new Binder(sql);
  for (let i = 0; i < values.length; i++) binder.bind(placeholders[i], values[i]);
  const statement = binder.finish();
  if (isPlain && statement.values.length === values.length)
    plainTexts.set(placeholders, statement.text);
  return statement;
}

function bindByName(sql: string, placeholders: readonly Placeholder[], params: object): Statement {
  if (typeof params !== 'object') {
    throw invalidArgument('query', 'params must be an object or an array', typeof params);
  }
  if (placeholders.every(isNumbered) && Object.keys(params).length === 0) return new Statement(sql);
  return bindEach(
    sql,
    placeholders,
    placeholders.map(({ name }) => valueOf(params, name)),
  );
}

function bindFragment(
  sql: string,
  placeholders: readonly Placeholder[],
  values: readonly unknown[],
): Statement {
  if (values.length === 0) return bindByPosition(sql, placeholders, values);
  const isInOrder = placeholders.every(({ name }, i) => Number(name) === i + 1);
  if (!isInOrder || placeholders.length !== values.length) {
    const message =
      'sql: each ${value} must stand outside quotes and comments, and the text may have no $parameters of its own';
    throw badInput('ERR_INVALID_PARAMETER', message);
  }
  return bindEach(sql, placeholders, values);
}

/** Turns SQL and its parameters into what PostgreSQL takes. */
export function bind(sql: SqlText, params: QueryParams | null | undefined): Statement {
  const fragment = isFragment(sql) ? compileFragment(sql) : undefined;
  const text = fragment ? fragment.text : (sql as string);
  if (typeof text !== 'string') checkString('query', { sql });
  const { placeholders, copies, isPlain, onlyReads, readsClock } = scanSql(text);
  if (copies === 'in') throw unsupported('query: COPY FROM STDIN is not supported; use copyFrom');
  if (copies === 'out') throw unsupported('query: COPY TO STDOUT is not supported; use copyTo');
  if (
    fragment &&
    params != null &&
    (typeof params !== 'object' || Object.keys(params).length > 0)
  ) {
    throw invalidArgument(
      'query',
      'a sql`…` statement holds its values, and takes no params',
      params,
    );
  }

  let statement: Statement;
  if (fragment) statement = bindFragment(text, placeholders, fragment.values);
  else if (Array.isArray(params)) statement = bindByPosition(text, placeholders, params);
  else statement = bindByName(text, placeholders, params ?? {});
  statement.isPlain = isPlain;
  statement.onlyReads = onlyReads;
  statement.readsClock = readsClock;
  return statement;
}

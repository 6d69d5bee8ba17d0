// The parts of a JSON Schema document, each with its place, and the references among them.
import { showValue } from '../../../core/checks/check.js';
import { badInput } from '../../../core/errors/common.js';
import type { SundryError } from '../../../core/errors/sundry-error.js';
import { getOwn, isRecord } from '../../../core/values/record.js';
import { expectedOf, isConstraint, isSchema, UNSUPPORTED } from './keywords.js';

export type Keywords = Readonly<Record<string, unknown>>;

/** A schema with its JSON pointer. */
export interface Located {
  readonly schema: Keywords | boolean;
  readonly pointer: string;
}

export function unsupported(pointer: string, keyword: string, reason: string): SundryError {
  const message = `datatypeFromJsonSchema: ${pointer}: ${keyword} ${reason}`;
  return badInput('ERR_UNSUPPORTED', message, { keyword, pointer });
}

export function faulty(pointer: string, keyword: string, problem: string): SundryError {
  const message = `datatypeFromJsonSchema: ${pointer}: ${keyword} ${problem}`;
  return badInput('ERR_INVALID_DATATYPE', message, { keyword, pointer });
}

export function child({ schema, pointer }: Located, ...keys: (string | number)[]): Located {
  const found = keys.reduce<unknown>((part, key) => getOwn(Object(part), `${key}`), schema);
  const steps = keys.map((key) => `/${`${key}`.replaceAll('~', '~0').replaceAll('/', '~1')}`);
  return { schema: found as Keywords, pointer: pointer + steps.join('') };
}

/** The schemas in a keyword that holds a list of them. */
export function children(parent: Located, keyword: string): Located[] {
  const list = (parent.schema as Keywords)[keyword];
  return Array.isArray(list) ? list.map((_, index) => child(parent, keyword, index)) : [];
}

export const constraintsOf = (schema: Keywords): string[] =>
  Object.keys(schema).filter((key) => schema[key] !== undefined && isConstraint(key));

export function checkKeywords({ schema, pointer }: Located): void {
  if (!isRecord(schema)) return;
  if (typeof schema.$id === 'string' && pointer !== '#' && /"\$ref"/.test(JSON.stringify(schema))) {
    if (!schema.$id.startsWith('#'))
      throw unsupported(pointer, '$id', 'moves the references below it');
  }
  for (const keyword of constraintsOf(schema)) {
    if (UNSUPPORTED.includes(keyword))
      throw unsupported(pointer, keyword, 'has no form in a Datatype');
    const expected = expectedOf(keyword, schema[keyword]);
    if (expected)
      throw faulty(pointer, keyword, `must be ${expected}, got ${showValue(schema[keyword])}`);
  }
}

function decoded(fragment: string): string {
  try {
    return decodeURIComponent(fragment);
  } catch {
    return fragment;
  }
}

/** What a schema's `$ref` points to. Nothing is fetched. */
export function targetOf(root: Located, { schema, pointer }: Located): Located {
  const reference = (schema as Keywords).$ref as string;
  const [address, fragment = ''] = reference.split(/#(.*)/s);
  const ownAddress = `${(root.schema as Keywords).$id}`.replace(/#$/, '');
  if ((address && address !== ownAddress) || /^[^/]/.test(fragment)) {
    const reason = `must be a pointer into the same document, got ${showValue(reference)}`;
    throw unsupported(pointer, '$ref', reason);
  }
  const keys = decoded(fragment).split('/').slice(1);
  const target = child(root, ...keys.map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~')));
  if (isSchema(target.schema)) return target;
  throw faulty(pointer, '$ref', `points to no schema, got ${showValue(reference)}`);
}

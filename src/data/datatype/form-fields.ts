import { isFormData, isSearchParams } from '../../core/values/kind.js';
import type { Linked } from './link.js';

/** A query or a form as an object, since it has its fields by method and not as properties. */
export function withFieldsAsProperties(value: unknown, { properties }: Linked): unknown {
  if (!isSearchParams(value) && !isFormData(value)) return value;
  const entries = [...new Set(value.keys())].map((name) => {
    const all = value.getAll(name);
    const isList = properties?.some(({ n, t }) => n === name && /^(array|set|tuple)$/.test(t));
    return [name, isList || all.length > 1 ? all : all[0]];
  });
  return Object.fromEntries(entries);
}

// A JSON string or JSON null reads as a plain string or null, which as a parameter means JSON text
// or SQL NULL. Rows remember which of their values were such, so that a copy of a row is faithful.

/** A string or null that was read from a JSON column. */
export class JsonScalar {
  readonly value: string | null;

  constructor(value: string | null) {
    this.value = value;
  }
}

const scalarsOfRows = /* @__PURE__ */ new WeakMap<object, Map<string, JsonScalar>>();

export function rememberJsonScalar(row: object, column: string, value: string | null): void {
  const scalars = scalarsOfRows.get(row) ?? new Map<string, JsonScalar>();
  scalarsOfRows.set(row, scalars.set(column, new JsonScalar(value)));
}

/** What to send for a row's value: the value itself, unless it is a JSON scalar as it was read. */
export function asItWasRead(row: object, column: string, value: unknown): unknown {
  if (value !== null && typeof value !== 'string') return value;
  const scalar = scalarsOfRows.get(row)?.get(column);
  return scalar?.value === value ? scalar : value;
}

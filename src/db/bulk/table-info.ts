import { invalidArgument } from '../../core/checks/check.js';
import type { Run } from '../connection/connection.js';
import { Statement } from '../sql/statement.js';
import type { PlaceKind } from '../values/encode.js';

export interface TableInfo {
  readonly columns: ReadonlyMap<string, { kind: PlaceKind; hasDefault: boolean }>;
  /** Foreign keys count. */
  readonly hasTriggers: boolean;
  readonly serverVersion: number;
}

/** Follows each column's type down through domains and arrays. */
const DESCRIBE_TABLE = `WITH RECURSIVE layers AS (
    SELECT attname, atttypid AS type, atthasdef OR attidentity <> '' AS has_default, false AS is_array
    FROM pg_catalog.pg_attribute WHERE attrelid = $1::pg_catalog.regclass AND attnum > 0 AND NOT attisdropped
    UNION ALL SELECT attname, CASE typtype WHEN 'd' THEN typbasetype ELSE typelem END,
      has_default OR typdefault IS NOT NULL, is_array OR typtype <> 'd'
    FROM layers JOIN pg_catalog.pg_type t ON t.oid = type WHERE typtype = 'd' OR typcategory = 'A')
  SELECT attname, CASE WHEN bool_or(type IN (114, 3802)) THEN 'json' WHEN bool_or(type = 17) THEN 'bytes'
      ELSE 'other' END || CASE WHEN bool_or(is_array) THEN '[]' ELSE '' END, bool_or(has_default),
    (SELECT relhastriggers OR relkind = 'p' FROM pg_catalog.pg_class WHERE oid = $1::pg_catalog.regclass),
    pg_catalog.current_setting('server_version_num')
  FROM layers GROUP BY attname`;

export async function describeTable(run: Run, quotedName: string): Promise<TableInfo> {
  const statement = new Statement(DESCRIBE_TABLE);
  // Not through `add`, so that an error may show the table's name.
  statement.values.push(quotedName);
  const rows = (await run(statement, { rowMode: 'text' })).rows as string[][];
  return {
    columns: new Map(
      rows.map(([name, kind, has]) => [name, { kind: kind as PlaceKind, hasDefault: has === 't' }]),
    ),
    hasTriggers: rows[0]?.[3] === 't',
    serverVersion: Number(rows[0]?.[4]),
  };
}

/** A misspelt name that no row has a value for would otherwise do nothing, in silence. */
export function checkColumnsExist(action: string, table: TableInfo, names: Iterable<string>): void {
  for (const name of names) {
    if (table.columns.has(name)) continue;
    throw invalidArgument(action, "columns must name the table's columns", name);
  }
}

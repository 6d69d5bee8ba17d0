import type { PlaceKind } from './encode.js';

/** A row of `pg_type`. */
export interface TypeInfo {
  readonly name: string;
  readonly schema: string;
  /** The type under a domain. */
  readonly base?: number;
  /** The type of an array's items. */
  readonly item?: number;
  /** What separates values of this type in an array. */
  readonly delimiter: string;
}

/** Runs SQL, and gives its rows as the server's text. */
export type AskServer = (sql: string) => Promise<(string | null)[][]>;

/** The everyday types, whose OIDs and whose arrays' OIDs are the same on every server. */
const BUILT_IN = {
  bool: [16, 1000],
  bytea: [17, 1001],
  name: [19, 1003],
  int8: [20, 1016],
  int2: [21, 1005],
  int4: [23, 1007],
  text: [25, 1009],
  oid: [26, 1028],
  json: [114, 199],
  float4: [700, 1021],
  float8: [701, 1022],
  bpchar: [1042, 1014],
  varchar: [1043, 1015],
  date: [1082, 1182],
  time: [1083, 1183],
  timestamp: [1114, 1115],
  timestamptz: [1184, 1185],
  interval: [1186, 1187],
  numeric: [1700, 1231],
  void: [2278],
  uuid: [2950, 2951],
  jsonb: [3802, 3807],
};

const UNKNOWN: TypeInfo = { name: '', schema: '', delimiter: ',' };

const lookUpSql = (oids: readonly number[]): string => `WITH RECURSIVE wanted (oid) AS (
    SELECT pg_catalog.unnest('{${oids.join(',')}}'::pg_catalog.oid[])
    UNION SELECT CASE typtype WHEN 'd' THEN typbasetype ELSE typelem END
    FROM pg_catalog.pg_type JOIN wanted USING (oid))
  SELECT t.oid, typname, nspname, typbasetype, typelem, typdelim,
    typoutput = 'pg_catalog.array_out'::pg_catalog.regproc
  FROM wanted JOIN pg_catalog.pg_type t USING (oid)
  JOIN pg_catalog.pg_namespace n ON n.oid = typnamespace`;

/** What is known of a database's types. The server is asked once about each that is not built in. */
export class TypeCatalog {
  readonly #types = new Map<number, TypeInfo>();

  constructor() {
    const shared = { schema: 'pg_catalog', delimiter: ',' };
    for (const [name, [oid, arrayOid]] of Object.entries(BUILT_IN)) {
      this.#types.set(oid, { ...shared, name });
      if (arrayOid) this.#types.set(arrayOid, { ...shared, name: `_${name}`, item: oid });
    }
  }

  knows(oid: number): boolean {
    return this.#types.has(oid);
  }

  get(oid: number): TypeInfo {
    return this.#types.get(oid) ?? UNKNOWN;
  }

  async learn(oids: readonly number[], ask: AskServer): Promise<void> {
    const unknown = [...new Set(oids.filter((oid) => !this.knows(oid)))];
    if (unknown.length === 0) return;
    const rows = (await ask(lookUpSql(unknown))) as string[][];
    for (const [oid, name, schema, base, item, delimiter, isArray] of rows) {
      const inner = base !== '0' ? { base: Number(base) } : isArray === 't' && { item: +item };
      this.#types.set(Number(oid), { name, schema, delimiter, ...inner });
    }
  }

  kindOf(oid: number): PlaceKind {
    const { base, item } = this.get(oid);
    if (base) return this.kindOf(base);
    if (item) return `${this.kindOf(item).replace('[]', '')}[]` as PlaceKind;
    if (oid === BUILT_IN.json[0] || oid === BUILT_IN.jsonb[0]) return 'json';
    return oid === BUILT_IN.bytea[0] ? 'bytes' : 'other';
  }
}

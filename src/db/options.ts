/** How to secure the connection to a server. */
export interface DbTlsOptions {
  /** The authorities to trust, in PEM form, in place of the runtime's own. */
  readonly ca?: string | Uint8Array | readonly string[];
  /** The client's certificate, in PEM form. */
  readonly cert?: string | Uint8Array;
  /** The key of the client's certificate, in PEM form. */
  readonly key?: string | Uint8Array;
  /** With false, any certificate is accepted. @defaultValue true, unless `PG_SSL_ALLOW_SELFSIGNED` is set */
  readonly rejectUnauthorized?: boolean;
}

/** Turns the server's text for a value into what a program gets. It is not called for NULL. */
export type TypeParser = (text: string) => unknown;

/**
 * Options for {@link createDb}. A server's address is taken from the single options, then from
 * `url`, then from the `PG…` variables.
 */
export interface DbOptions {
  /** Such as `postgres://user:password@host:5432/name`. */
  readonly url?: string;
  /** Runs PostgreSQL in this process: in memory, or in a folder. Needs `@electric-sql/pglite`. */
  readonly embedded?: boolean | string;
  /** A name, an address, or the folder of a Unix socket. @defaultValue `PGHOST` */
  readonly host?: string;
  /** The server's port. @defaultValue `PGPORT`, or else 5432 */
  readonly port?: number;
  /** The role to log in as. @defaultValue `PGUSER` */
  readonly user?: string;
  /** The password, or a function that is asked for each new connection. @defaultValue `PGPASSWORD` */
  readonly password?: string | (() => string | PromiseLike<string>);
  /** The database's name. @defaultValue `PGDATABASE` */
  readonly database?: string;
  /** Whether to use TLS, or how. @defaultValue `PG_SSL_REQUIRED`, or the `sslmode` */
  readonly ssl?: boolean | DbTlsOptions;
  /** Logs in with an RDS IAM token. Needs `@aws-sdk/rds-signer`. @defaultValue `PG_USE_AWS_RDS_SIGNER` */
  readonly rdsIam?: boolean | { readonly region?: string };
  /** The most connections to have open. @defaultValue `PGPOOLSIZE`, or else 10 */
  readonly poolSize?: number;
  /** How long a connection attempt may take. @defaultValue `PGCONNECT_TIMEOUT` (in seconds), or else 10000 */
  readonly connectTimeout?: number;
  /** How long a call may wait for a free connection. @defaultValue 60000 */
  readonly queueTimeout?: number;
  /** How long an unused connection stays open. @defaultValue 10000 */
  readonly idleTimeout?: number;
  /** How long `close` waits for running work before it cuts the connections. @defaultValue 10000 */
  readonly closeTimeout?: number;
  /** Reads `date` and `timestamp` columns as text, which no time zone can shift. @defaultValue false */
  readonly dateStrings?: boolean;
  /** Reads `bigint` columns as bigints, not as text. @defaultValue false */
  readonly bigints?: boolean;
  /** Reads `timestamptz` and `timestamp` columns as text, which keeps their microseconds. @defaultValue false */
  readonly timestampStrings?: boolean;
  /** Parsers by a type's name or OID, such as `{ numeric: Number }`. They serve its arrays too. */
  readonly types?: Readonly<Record<string, TypeParser | undefined>>;
  /** Has the server keep the statements that run often, unless a pooler is in between. @defaultValue true */
  readonly prepare?: boolean;
  /** Lets queries share connections. It is faster, but a slow one holds up those behind it. @defaultValue false */
  readonly pipeline?: boolean;
  /** What `CREATE EXTENSION` can find when embedded: names such as `pgcrypto`, or PGlite's extension objects. */
  readonly extensions?: readonly (string | object)[];
}

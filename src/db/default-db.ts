// The methods of one database, as functions. It is made from the PG variables on first use.
import { sharedState } from '../core/host/runtime.js';
import { createDb } from './create-db.js';
import { failOnRead } from './cursor.js';
import type { Db } from './types.js';

const shared = (): { db?: Db } => sharedState('db', () => ({}));
const defaultDb = (): Db => (shared().db ??= createDb());

type AsyncMethod = Exclude<keyof Db, 'stream' | 'copyTo' | symbol>;

/** Async, so that missing configuration is a rejection like any other failure. */
function forward<Name extends AsyncMethod>(name: Name): Db[Name] {
  return (async (...args: unknown[]) =>
    Reflect.apply(defaultDb()[name], undefined, args)) as Db[Name];
}

function forwardStream<Name extends 'stream' | 'copyTo'>(name: Name): Db[Name] {
  return ((...args: unknown[]) =>
    failOnRead(() => Reflect.apply(defaultDb()[name], undefined, args))) as Db[Name];
}

/** `Db.query`, on the database that the `PG…` variables name. */
export const query: Db['query'] = /* @__PURE__ */ forward('query');

/** `Db.queryMultiple`, on the database that the `PG…` variables name. */
export const queryMultiple: Db['queryMultiple'] = /* @__PURE__ */ forward('queryMultiple');

/** `Db.queryMultipleScalar`, on the database that the `PG…` variables name. */
export const queryMultipleScalar: Db['queryMultipleScalar'] =
  /* @__PURE__ */ forward('queryMultipleScalar');

/** `Db.querySingle`, on the database that the `PG…` variables name. */
export const querySingle: Db['querySingle'] = /* @__PURE__ */ forward('querySingle');

/** `Db.queryOne`, on the database that the `PG…` variables name. */
export const queryOne: Db['queryOne'] = /* @__PURE__ */ forward('queryOne');

/** `Db.queryScalar`, on the database that the `PG…` variables name. */
export const queryScalar: Db['queryScalar'] = /* @__PURE__ */ forward('queryScalar');

/** `Db.execute`, on the database that the `PG…` variables name. */
export const execute: Db['execute'] = /* @__PURE__ */ forward('execute');

/** `Db.insertMany`, on the database that the `PG…` variables name. */
export const insertMany: Db['insertMany'] = /* @__PURE__ */ forward('insertMany');

/** `Db.stream`, on the database that the `PG…` variables name. */
export const stream: Db['stream'] = /* @__PURE__ */ forwardStream('stream');

/** `Db.copyTo`, on the database that the `PG…` variables name. */
export const copyTo: Db['copyTo'] = /* @__PURE__ */ forwardStream('copyTo');

/** `Db.copyFrom`, on the database that the `PG…` variables name. */
export const copyFrom: Db['copyFrom'] = /* @__PURE__ */ forward('copyFrom');

/** `Db.reserve`, on the database that the `PG…` variables name. */
export const reserve: Db['reserve'] = /* @__PURE__ */ forward('reserve');

/** `Db.runScript`, on the database that the `PG…` variables name. */
export const runScript: Db['runScript'] = /* @__PURE__ */ forward('runScript');

/** `Db.migrate`, on the database that the `PG…` variables name. */
export const migrate: Db['migrate'] = /* @__PURE__ */ forward('migrate');

/** `Db.migrationStatus`, on the database that the `PG…` variables name. */
export const migrationStatus: Db['migrationStatus'] = /* @__PURE__ */ forward('migrationStatus');

/** `Db.notify`, on the database that the `PG…` variables name. */
export const notify: Db['notify'] = /* @__PURE__ */ forward('notify');

/** `Db.transaction`, on the database that the `PG…` variables name. */
export const transaction: Db['transaction'] = /* @__PURE__ */ forward('transaction');

/** `Db.beginTransaction`, on the database that the `PG…` variables name. */
export const beginTransaction: Db['beginTransaction'] = /* @__PURE__ */ forward('beginTransaction');

/** `Db.commitTransaction`, on the database that the `PG…` variables name. */
export const commitTransaction: Db['commitTransaction'] =
  /* @__PURE__ */ forward('commitTransaction');

/** `Db.rollbackTransaction`, on the database that the `PG…` variables name. */
export const rollbackTransaction: Db['rollbackTransaction'] =
  /* @__PURE__ */ forward('rollbackTransaction');

/** `Db.listen`, on the database that the `PG…` variables name. */
export const listen: Db['listen'] = /* @__PURE__ */ forward('listen');

/** Closes the database of these functions. The next call reads the variables again. */
export async function close(): Promise<void> {
  const { db } = shared();
  shared().db = undefined;
  await db?.close();
}

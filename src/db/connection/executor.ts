import { queryError } from '../errors.js';
import { log } from '../log.js';
import type { MessageWriter } from '../protocol/message-writer.js';
import { Reply } from '../protocol/reply.js';
import type { Wire } from '../protocol/wire.js';
import { Statement } from '../sql/statement.js';
import type { ColumnTypes, RowMode, TextRow } from '../values/column-types.js';
import {
  guardSql,
  LOCKED_TABLES,
  needsGuard,
  StatementCache,
  type Prepared,
} from './statement-cache.js';

export interface RunOptions {
  readonly signal?: AbortSignal;
  /** @defaultValue 'none' */
  readonly rowMode?: RowMode;
  /** Whether other statements may be under way on the connection. */
  readonly isPipelined?: boolean;
}

/** The classes of SQLSTATE with which the server may refuse a statement that is only outdated. */
const MAY_BE_OUTDATED = /^(?:0A|22|23|26|42)/;
/** The name of a statement that is run once, without displacing the unnamed one. */
const ASIDE = 'sundrykit_aside';

/** Chooses the messages that run a statement, and turns the reply into rows or an error. */
export class Executor {
  readonly cache = new StatementCache();
  readonly #wire: Wire;
  readonly #types: ColumnTypes;
  readonly #mayPrepare: () => Promise<boolean>;
  /** The server's unnamed statement, while a transaction's locks keep its tables as they are. */
  #unnamed: { text: string; parameterTypes: readonly number[] | undefined } | undefined;

  constructor(wire: Wire, types: ColumnTypes, mayPrepare: () => Promise<boolean>) {
    this.#wire = wire;
    this.#types = types;
    this.#mayPrepare = mayPrepare;
  }

  async execute(statement: Statement, options: RunOptions): Promise<Reply> {
    const { text } = statement;
    if (log.isEnabled('debug')) log('debug', 'query', { sql: text.slice(0, 2000) });
    // An outdated statement is run again, which a transaction would not survive.
    const isCacheable = statement.isPlain && !statement.readsClock && this.#wire.status === 'I';
    let prepared = isCacheable ? this.cache.use(text) : undefined;
    if (prepared === 'due') prepared = await this.#prepare(statement);

    let reply: Reply | undefined;
    if (prepared) {
      const isGuarded = needsGuard(prepared, statement);
      if (statement.undecided.length === 0 || (await this.#tryToDecide(statement, prepared))) {
        reply = await this.#sendPrepared(statement, prepared, isGuarded, options);
      }
      const hasRun = reply?.bound === (isGuarded ? 2 : 1);
      if (!reply || (reply.error && !hasRun && MAY_BE_OUTDATED.test(reply.error.code))) {
        this.cache.drop(text);
        reply = undefined;
      }
    }
    reply ??= await this.#runUnprepared(statement, options);

    if (reply.error) throw queryError(reply.error, statement, reply.completed);
    if (reply.parserFailure) throw reply.parserFailure.thrown;
    if (!reply.read && reply.rows.length > 0) await this.#readLate(reply);
    return reply;
  }

  /** Runs SQL of our own, whose rows no option of the user's may change. */
  readonly ask = async (sql: string): Promise<TextRow[]> => {
    this.#start().query(sql);
    const { error, rows } = await this.#wire.send(new Reply('text'));
    if (error) throw queryError(error, new Statement(sql));
    return rows as TextRow[];
  };

  #start(): MessageWriter {
    const { writer } = this.#wire;
    const { unwanted } = this.cache;
    while (unwanted.length > 0) writer.closeStatement(unwanted.pop()!);
    this.#unnamed = undefined;
    return writer;
  }

  #sendPrepared(
    { values }: Statement,
    prepared: Prepared,
    isGuarded: boolean,
    { rowMode = 'none', signal, isPipelined }: RunOptions,
  ): Promise<Reply> {
    signal?.throwIfAborted();
    const { name, guard, columns, readers } = prepared;
    const reply = new Reply(rowMode);
    reply.columns = columns;
    if (columns) reply.read = readers[rowMode] ??= this.#types.readerOf(columns, rowMode);
    const writer = this.#start().bind(name, values);
    // After the statement's own Bind, which waits for an ALTER TABLE that is under way.
    if (isGuarded) writer.bind(guard!, [], guard);
    writer.execute().sync();
    return this.#wire.send(reply, isPipelined);
  }

  async #runUnprepared(statement: Statement, options: RunOptions): Promise<Reply> {
    const { text, values, savepoint, portal, copyData } = statement;
    if (statement.undecided.length > 0) await this.#describeAndDecide(statement);
    options.signal?.throwIfAborted();
    const reply = new Reply(options.rowMode ?? 'none');
    if (savepoint) reply.resultAt = 2;
    const unnamed = this.#unnamed?.text === text ? this.#unnamed : undefined;
    const writer = this.#start();

    if (values.length === 0 && !portal) {
      writer.query(savepoint ? `SAVEPOINT ${savepoint}; ${text}; RELEASE ${savepoint}` : text);
      if (copyData !== undefined) writer.copy(copyData);
      return this.#wire.send(reply, options.isPipelined);
    }

    const runAside = (sql: string): unknown =>
      writer.closeStatement(ASIDE).parse(ASIDE, sql).bind(ASIDE).execute().closeStatement(ASIDE);
    if (savepoint) runAside(`SAVEPOINT ${savepoint}`);
    if (!unnamed) writer.parse('', text);
    writer.bind('', values, portal).describePortal(portal ?? '');
    if (!portal) writer.execute();
    if (savepoint) runAside(`RELEASE ${savepoint}`);
    writer.sync();
    await this.#wire.send(reply, options.isPipelined);
    this.#rememberUnnamed(statement, unnamed?.parameterTypes);
    return reply;
  }

  #rememberUnnamed({ text, isPlain }: Statement, parameterTypes?: readonly number[]): void {
    if (isPlain && this.#wire.status === 'T') this.#unnamed = { text, parameterTypes };
  }

  async #describeAndDecide(statement: Statement): Promise<void> {
    const { text } = statement;
    let parameterTypes = this.#unnamed?.text === text ? this.#unnamed.parameterTypes : undefined;
    if (!parameterTypes) {
      this.#start().parse('', text).describeStatement('').sync();
      const reply = await this.#wire.send(new Reply('none'));
      if (reply.error) throw queryError(reply.error, statement);
      ({ parameterTypes } = reply);
      this.#rememberUnnamed(statement, parameterTypes);
      await this.#types.catalog.learn(parameterTypes, this.ask);
    }
    await this.#decide(statement, parameterTypes);
  }

  async #decide({ undecided, values }: Statement, types: readonly number[]): Promise<void> {
    for (const { index, decide } of undecided) {
      values[index] = await decide(this.#types.catalog.kindOf(types[index]));
    }
  }

  /** A value that is refused under remembered types gets another hearing under fresh ones. */
  #tryToDecide(statement: Statement, { parameterTypes }: Prepared): Promise<boolean> {
    return this.#decide(statement, parameterTypes).then(
      () => true,
      () => false,
    );
  }

  /** Gives nothing where the statement cannot be prepared. Running it then says why, if it matters. */
  async #prepare({ text, values }: Statement): Promise<Prepared | undefined> {
    if (!(await this.#mayPrepare())) return undefined;
    let tables: string[][] = [];
    if (values.length > 0) {
      this.#start().parse('', text).parse('', LOCKED_TABLES).bind('').execute().sync();
      const { error, rows } = await this.#wire.send(new Reply('text'));
      if (error) return undefined;
      tables = rows as string[][];
    }

    const name = this.cache.newName();
    const guard = tables.length > 0 ? this.cache.newName() : undefined;
    const writer = this.#start().parse(name, text).describeStatement(name);
    if (guard) writer.parse(guard, guardSql(tables));
    writer.sync();
    const { error, parameterTypes, columns } = await this.#wire.send(new Reply('none'));
    if (error) {
      this.cache.discard({ name, guard });
      return undefined;
    }
    const columnTypes = columns?.map(({ dataTypeID }) => dataTypeID) ?? [];
    await this.#types.catalog.learn([...parameterTypes, ...columnTypes], this.ask);
    return this.cache.keep(text, { name, guard, parameterTypes, columns, readers: {} });
  }

  async #readLate(reply: Reply): Promise<void> {
    const { columns = [], mode } = reply;
    const oids = columns.map(({ dataTypeID }) => dataTypeID);
    await this.#types.catalog.learn(oids, this.ask);
    const read = this.#types.readerOf(columns, mode);
    reply.rows = reply.rows.map((row) => read(row as TextRow));
  }
}

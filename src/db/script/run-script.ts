import type { ProgressOptions } from '../../core/async/lifecycle.js';
import type { Bytes } from '../../core/values/bytes.js';
import { readOptionsAlone } from '../call-options.js';
import { borrow, type Borrowed } from '../connection/borrow.js';
import type { Pool } from '../connection/pool.js';
import { checkKeepsSession } from '../connection/pooler.js';
import { misuse } from '../errors.js';
import { confirmCommit } from '../transaction/session.js';
import { executeScript, parseScript, scriptText, type Script } from './script.js';
import { controlsTransaction } from './split.js';

/** Options for {@link Db.runScript}. `onProgress` counts statements. */
export interface ScriptOptions extends ProgressOptions {
  /**
   * With false, each statement commits by itself, as `VACUUM` and `CREATE INDEX CONCURRENTLY` need.
   * @defaultValue true, unless the script has a `BEGIN` or `COMMIT` of its own
   */
  readonly transaction?: boolean;
}

/** Runs `work` in a transaction, and takes back its settings before a pooler can pass them on. */
export async function inOneTransaction(
  { connection, resetSettings }: Borrowed,
  work: () => Promise<unknown>,
): Promise<void> {
  await connection.ask('BEGIN');
  await work();
  // Deferred triggers must still see the script's settings.
  await connection.ask(`SET CONSTRAINTS ALL IMMEDIATE; ${resetSettings}`);
  await confirmCommit(connection);
}

/** Outside a transaction, a pooler would hand a script's settings to its other clients. */
export async function checkSettingsStayPrivate(
  { connection }: Borrowed,
  pool: Pool,
  { text, statements }: Script,
): Promise<void> {
  const changesSession =
    /\bset_config\b/i.test(text) ||
    statements.some(({ head }) => /^SET (?!LOCAL|CONSTRAINTS|TRANSACTION)/.test(head));
  const what = 'A script that changes settings and is not run as one transaction';
  if (changesSession) await checkKeepsSession(what, connection, pool.driver);
}

export async function runScript(
  pool: Pool,
  input: string | Bytes,
  given: ScriptOptions = {},
): Promise<void> {
  const isFlag = typeof given?.transaction === 'boolean';
  const { signal, onProgress } = readOptionsAlone(
    'runScript',
    isFlag ? { ...given, transaction: undefined } : given,
  );
  const script = parseScript('runScript', scriptText(input));
  const hasOwnTransactions = script.statements.some(controlsTransaction);
  if (hasOwnTransactions && given?.transaction === true) {
    const message = 'runScript: a script with its own BEGIN or COMMIT cannot be one transaction';
    throw misuse('ERR_TRANSACTION_CLOSED', message);
  }

  await borrow(pool, signal, async (borrowed) => {
    const { connection } = borrowed;
    const execute = (): Promise<void> =>
      executeScript(connection, script, { action: 'runScript', signal, onProgress });
    if (!hasOwnTransactions && given?.transaction !== false) {
      return inOneTransaction(borrowed, execute);
    }
    await checkSettingsStayPrivate(borrowed, pool, script);
    await execute();
    if (connection.status === 'I') return;
    const message = 'runScript: the script left a transaction open, which was rolled back';
    throw misuse('ERR_TRANSACTION_LEFT_OPEN', message);
  });
}

/** The levels that a line can have, from the least severe. */
export type LogLevel = 'trace' | 'debug' | 'info' | 'warn' | 'error' | 'fatal';

/** Named values that go into a log line. */
export type LogFields = Readonly<Record<string, unknown>>;

/** Writes one line. The message may hold `%s`, `%d`, `%j` and `%o`, as in pino. */
export interface LogMethod {
  /** Logs a message. */
  (message: string, ...values: unknown[]): void;
  /** Logs fields, or an error under the key `err`. */
  (fieldsOrError: unknown, message?: string, ...values: unknown[]): void;
}

/** A structured logger, with a method for each level. */
export interface Logger extends Readonly<Record<LogLevel, LogMethod>> {
  /** The least severe level that is written. It can be changed at any time. */
  level: LogLevel | 'silent';
  /** Whether a line of this level would be written. */
  isLevelEnabled(level: LogLevel): boolean;
  /** A logger that adds fields to each line. It follows its parent's level unless given one. */
  child(bindings: LogFields, options?: ChildLoggerOptions): Logger;
  /**
   * Resolves when every line so far has left the process. It rejects if one could not be written,
   * as on a full disk. With a `write` of your own, there is nothing to wait for.
   */
  flush(): Promise<void>;
}

/**
 * By the key of a field, a function whose result is logged in place of the value. They are written
 * as methods so that each can name the type that it expects.
 */
export type LogSerializers = Readonly<
  Record<string, { method(value: unknown): unknown }['method']>
>;

/** Options for {@link Logger.child}. */
export interface ChildLoggerOptions {
  /** A level of its own. */
  readonly level?: LogLevel | 'silent';
  /** Serializers beside its parent's. */
  readonly serializers?: LogSerializers;
}

/** What the SDK needs of a logger. Ours and pino's both fit. */
export type LoggerLike = Readonly<Record<LogLevel, (fields: object, message: string) => void>>;

/** Options for {@link createLogger}. */
export interface LoggerOptions {
  /** Written as `name` on each line. */
  readonly name?: string;
  /** The least severe level to write. By default `SUNDRYKIT_LOG_LEVEL`, or else `info`. */
  readonly level?: LogLevel | 'silent';
  /** Receives each line, with its line feed. By default, standard output or the console. */
  readonly write?: (line: string) => void;
  /**
   * Keys or paths whose values are hidden, such as `password` or `headers.cookie`. They match at
   * any depth and in any letter case, and `*` stands for one key.
   */
  readonly redact?: readonly string[];
  /** Reshapes the fields of a line, by their keys. What they return is redacted too. */
  readonly serializers?: LogSerializers;
  /** Fields to add to each line. */
  readonly bindings?: LogFields;
  /** By default `pretty` when the logger itself writes to a terminal, and otherwise `json`. */
  readonly format?: 'json' | 'pretty';
  /** Whether the pretty form has colours. By default it has, on a terminal without `NO_COLOR`. */
  readonly colors?: boolean;
}

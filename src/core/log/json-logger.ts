import { checkOneOf } from '../checks/check.js';
import { isError } from '../values/kind.js';
import { scopeStorage } from './context.js';
import { LEVELS, type Threshold } from './levels.js';
import type { Redactor } from './redact.js';
import { quote, Serializer } from './serializer.js';
import type { LogFields, Logger, LogLevel, LogMethod } from './types.js';

/** What a logger shares with its children. */
interface Sink {
  readonly write: (line: string) => void;
  readonly redactor: Redactor | undefined;
}

function textOf(value: unknown, serializer: Serializer): string {
  if (isError(value)) return `${value.name}: ${value.message}`;
  return typeof value === 'object' ? String(serializer.value(value)) : String(value);
}

/** Fills the placeholders of `args[start]` from the arguments after it, and appends the rest. */
function formatMessage(args: readonly unknown[], start: number, serializer: Serializer): string {
  let next = start + 1;
  let message = textOf(args[start], serializer);
  if (next === args.length) return message;
  message = message.replace(/%[sdifjoO%]/g, (placeholder) => {
    if (placeholder === '%%') return '%';
    if (next === args.length) return placeholder;
    const value = args[next++];
    return /[joO]/.test(placeholder) ? String(serializer.value(value)) : textOf(value, serializer);
  });
  while (next < args.length) message += ` ${textOf(args[next++], serializer)}`;
  return message;
}

/** The logger behind {@link createLogger}. It writes pino's line format. */
export class JsonLogger implements Logger {
  // Bound functions, so that `promise.catch(log.error)` works.
  readonly trace = this.method(10);
  readonly debug = this.method(20);
  readonly info = this.method(30);
  readonly warn = this.method(40);
  readonly error = this.method(50);
  readonly fatal = this.method(60);

  private ownLevel: Threshold | undefined;
  private ownThreshold: number | undefined;
  private readonly bindingsJson: string;

  constructor(
    private readonly sink: Sink,
    private readonly bindings: LogFields,
    private readonly parent?: JsonLogger,
  ) {
    this.bindingsJson = new Serializer(sink.redactor).fields(bindings);
  }

  get level(): Threshold {
    return this.ownLevel ?? this.parent?.level ?? 'info';
  }

  set level(level: Threshold) {
    checkOneOf('logger', { level }, Object.keys(LEVELS));
    this.ownLevel = level;
    this.ownThreshold = LEVELS[level];
  }

  isLevelEnabled(level: LogLevel): boolean {
    return LEVELS[level] >= this.threshold();
  }

  child(bindings: LogFields, options: { level?: Threshold } = {}): Logger {
    const child = new JsonLogger(this.sink, { ...this.bindings, ...bindings }, this);
    if (options.level !== undefined) child.level = options.level;
    return child;
  }

  private threshold(): number {
    return this.ownThreshold ?? this.parent?.threshold() ?? LEVELS.info;
  }

  private method(level: number): LogMethod {
    const start = `{"level":${level},"time":`;
    return (...args: unknown[]) => {
      if (level >= this.threshold()) this.writeLine(start, args);
    };
  }

  private writeLine(start: string, args: readonly unknown[]): void {
    const serializer = new Serializer(this.sink.redactor);
    let line = start + Date.now() + this.bindingsJson;
    const scope = scopeStorage().getStore();
    if (scope) line += serializer.fields(scope.fields);

    const [first] = args;
    let message: string | undefined;
    let messageIndex = 0;
    if (typeof first === 'object' && first !== null) {
      const fields: LogFields = isError(first) ? { err: first } : (first as LogFields);
      line += serializer.fields(fields);
      if (isError(fields.err) && !('msg' in fields)) message = fields.err.message;
      messageIndex = 1;
    } else if (first == null && args.length > 1) {
      messageIndex = 1;
    }
    if (args[messageIndex] !== undefined) message = formatMessage(args, messageIndex, serializer);
    this.sink.write(message === undefined ? `${line}}\n` : `${line},"msg":${quote(message)}}\n`);
  }
}

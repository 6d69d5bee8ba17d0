import type * as Os from 'node:os';
import { checkOneOf } from '../checks/check.js';
import { builtinModule, hostProcess, isPermitted } from '../host/runtime.js';
import { isError } from '../values/kind.js';
import { scopeStorage } from './context.js';
import { isHttpMessage } from './http-summary.js';
import { LEVELS, type Threshold } from './levels.js';
import { quote, Serializer, type ValueRules } from './serializer.js';
import type { Sink } from './sink.js';
import type { ChildLoggerOptions, LogFields, Logger, LogLevel, LogMethod } from './types.js';

/** `pid` and `hostname`, as far as this runtime tells them. */
export function hostFields(): LogFields {
  const mayAsk = isPermitted({ name: 'sys', kind: 'hostname' });
  return {
    pid: hostProcess()?.pid,
    hostname: mayAsk ? builtinModule<typeof Os>('node:os')?.hostname() : undefined,
  };
}

/** The fields of a line whose first argument is an object. Some objects have a key of their own. */
function fieldsOf(first: object): LogFields {
  if (first.constructor === Object) return first as LogFields;
  if (isError(first)) return { err: first };
  if (!isHttpMessage(first)) return first as LogFields;
  return (first as Request).method ? { req: first } : { res: first };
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
    private readonly rules: ValueRules,
    private readonly bindings: LogFields,
    private readonly parent?: JsonLogger,
  ) {
    this.bindingsJson = new Serializer(rules).fields(bindings);
  }

  get level(): Threshold {
    return this.ownLevel ?? this.parent?.level ?? 'info';
  }

  set level(name: Threshold) {
    const level = String(name).toLowerCase() as Threshold;
    checkOneOf('logger', { level }, Object.keys(LEVELS));
    this.ownLevel = level;
    this.ownThreshold = LEVELS[level];
  }

  isLevelEnabled(level: LogLevel): boolean {
    return LEVELS[level] >= this.threshold();
  }

  flush(): Promise<void> {
    return this.sink.flush();
  }

  child(bindings: LogFields, options: ChildLoggerOptions = {}): Logger {
    const rules = options.serializers
      ? { ...this.rules, serializers: { ...this.rules.serializers, ...options.serializers } }
      : this.rules;
    const child = new JsonLogger(this.sink, rules, { ...this.bindings, ...bindings }, this);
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
    const serializer = new Serializer(this.rules);
    let line = start + Date.now() + this.bindingsJson;
    const scope = scopeStorage().getStore();
    if (scope) line += serializer.fields(scope.fields);

    const [first] = args;
    let message: string | undefined;
    let messageIndex = 0;
    if (typeof first === 'object' && first !== null) {
      const fields = fieldsOf(first);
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

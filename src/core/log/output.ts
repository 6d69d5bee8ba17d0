import type * as Os from 'node:os';
import { checkFunction, checkOneOf } from '../checks/check.js';
import { builtinModule, hostProcess, isPermitted, readEnv } from '../host/runtime.js';
import { prettyLine } from './pretty.js';
import type { LogFields, LoggerOptions } from './types.js';

export type StreamName = 'stdout' | 'stderr';

/** `pid` and `hostname`, as far as this runtime tells them. */
export function hostFields(): LogFields {
  const mayAsk = isPermitted({ name: 'sys', kind: 'hostname' });
  return {
    pid: hostProcess()?.pid,
    hostname: mayAsk ? builtinModule<typeof Os>('node:os')?.hostname() : undefined,
  };
}

/** The function that takes a logger's JSON lines to where they go, in the form asked for. */
export function createOutput(options: LoggerOptions, name: StreamName): (line: string) => void {
  const stream = options.write ? undefined : hostProcess()?.[name];
  const isTerminal = stream?.isTTY === true;
  const {
    write = (line) => (stream ? stream.write(line) : console.log(line.trimEnd())),
    format = isTerminal ? 'pretty' : 'json',
    colors = isTerminal && !readEnv('NO_COLOR'),
  } = options;
  checkFunction('createLogger', { write });
  checkOneOf('createLogger', { format }, ['json', 'pretty']);
  return format === 'json' ? write : (line) => write(prettyLine(line, colors));
}

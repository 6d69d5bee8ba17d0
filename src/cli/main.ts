#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { messageOf } from '../core/errors/causes.js';
import { SundryError } from '../core/errors/sundry-error.js';
import { getOwn } from '../core/values/record.js';
import { USAGE_ERROR, usageError } from './command.js';
import { COMMANDS } from './commands.js';

const isHelp = (arg: string | undefined): boolean => arg === '--help' || arg === '-h';

function overview(): string {
  const lines = Object.entries(COMMANDS).map(
    ([name, { summary }]) => `  ${name.padEnd(13)}${summary}`,
  );
  const flags =
    "  --help       This text, or after a command, that command's\n  --version    The version";
  return `Usage: sundrykit COMMAND [ARGUMENTS]\n\n${lines.join('\n')}\n\n${flags}`;
}

function version(): string {
  const manifest = readFileSync(new URL('../../../package.json', import.meta.url), 'utf8');
  return (JSON.parse(manifest) as { version: string }).version;
}

async function dispatch([name, ...args]: string[]): Promise<number | void> {
  if (name === 'help') return dispatch([...args.slice(0, 1), '--help']);
  if (isHelp(name)) return console.log(overview());
  if (name === '--version' || name === '-v') return console.log(version());
  if (name === undefined) throw usageError('A command is needed');
  const command = await getOwn(COMMANDS, name)?.load();
  if (!command)
    throw usageError(`Unknown ${name.startsWith('-') ? 'option' : 'command'} '${name}'`);
  return args.some(isHelp) ? console.log(command.usage) : command.run(args);
}

/** The SDK's messages begin with the function that was called, which means nothing in a shell. */
function plainMessage(error: unknown): string {
  const message = messageOf(error);
  if (!(error instanceof SundryError)) return message;
  return message.replace(/^(?:[a-z]+[A-Z]\w*|[A-Z]\w*\.\w+)(?:: | (?=[^:]+: ))/, '');
}

function fail(error: unknown, [name = '']: string[]): number {
  const program = getOwn(COMMANDS, name) ? `sundrykit ${name}` : 'sundrykit';
  const isUsage = error instanceof SundryError && error.code === USAGE_ERROR;
  console.error(`${program}: ${plainMessage(error)}${isUsage ? ` (see ${program} --help)` : ''}`);
  return isUsage ? 2 : 1;
}

// A reader that has had enough, such as `head`, is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
  process.exit();
});

const commandLine = process.argv.slice(2);
void dispatch(commandLine)
  .catch((error) => fail(error, commandLine))
  .then((code) => (process.exitCode = code ?? 0));

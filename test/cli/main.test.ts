import { expect, test } from 'vitest';
import manifest from '../../package.json';
import { COMMANDS } from '../../src/cli/commands.js';
import { runCli } from '../support/processes.js';

const names = Object.keys(COMMANDS);

test('--version prints the version', async () => {
  expect(await runCli(['--version'])).toEqual({
    status: 0,
    stdout: `${manifest.version}\n`,
    stderr: '',
  });
});

test('--help lists the commands, and each has help of its own', async () => {
  const { status, stdout } = await runCli(['--help']);
  expect([status, stdout]).toEqual([0, expect.stringMatching(/^Usage: sundrykit/)]);
  for (const name of names) {
    expect(stdout).toContain(`\n  ${name} `);
    expect((await runCli([name, '--help'])).stdout).toContain(`sundrykit ${name}`);
  }
});

test.each(
  [[], ['constructor'], ['--nope'], ...names.map((name) => [name, '--nope'])].map((args) => [args]),
)('the arguments %j give one line and exit code 2', async (args) => {
  const stderr = expect.stringMatching(/^sundrykit.*: .+ --help\)\n$/);
  expect(await runCli(args)).toEqual({ status: 2, stdout: '', stderr });
});

test('`help` is a command', async () => {
  expect(await runCli(['help'])).toEqual(await runCli(['--help']));
  expect(await runCli(['help', 'nano'])).toEqual(await runCli(['nano', '--help']));
});

test('a message names the file, and no function of the SDK', async () => {
  const { stderr } = await runCli(['brainfuck', 'run', 'nope.b']);
  expect(stderr).toMatch(/^sundrykit brainfuck: cannot use nope\.b: ENOENT/);
});

test('a file named - is standard input', async () => {
  const input = '++++++++[>++++++++<-]>+.';
  expect(await runCli(['brainfuck', 'run', '-'], { input })).toMatchObject({ stdout: 'A' });
});

test('--task-list has dashes, like every other flag', async () => {
  const args = ['workflow', 'decider', '--task-list', 'x', '--domain', 'd', '--file', 'nope.js'];
  expect((await runCli(args)).stderr).toContain('cannot load nope.js');
});

test("nano's help does not offer simulate a wallet", async () => {
  expect((await runCli(['nano', '--help'])).stdout).toMatch(/All but simulate:\n +--wallet/);
});

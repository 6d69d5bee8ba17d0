import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { compileBrainfuck, highlightBrainfuck, tokenizeBrainfuck } from 'sundrykit/text/brainfuck';
import { expect, test } from 'vitest';
import { sundryError } from '../../support/errors.js';
import { interpret } from './interpret.mjs';

const fileBeside = (name) => readFileSync(new URL(name, import.meta.url));

function expectSameAsInterpreter(source, input, options) {
  const { stopped, ...expected } = interpret(source, input, options);
  const written = [];
  const run = () =>
    compileBrainfuck(source, options).run(input, { onOutput: (bytes) => written.push(...bytes) });
  if (stopped) expect(run).toThrow(sundryError('ERR_LIMIT_EXCEEDED', 'maxSteps'));
  else expect(run()).toMatchObject(expected);
  expect(written).toEqual([...expected.bytes]);
}

const repeated = (commands, max) =>
  fc
    .tuple(fc.constantFrom(...commands), fc.integer({ min: 1, max }))
    .map(([command, times]) => command.repeat(times));
const { program } = fc.letrec((tie) => ({
  program: fc.array(tie('part'), { maxLength: 7 }).map((parts) => parts.join('')),
  part: fc.oneof(
    { maxDepth: 5 },
    repeated('++-<>.,', 4),
    repeated(['+>', '-<', '>', '<'], 25),
    fc.constantFrom(
      '[-]',
      '[+]',
      '[>]',
      '[<]',
      '[>>>]',
      '[<<]',
      '[->+<]',
      '[<<--->+++>+++]',
      '[-->+<]',
    ),
    tie('program').map((body) => `[${body}]`),
    tie('program').map((body) => `+[->${body}<]`),
  ),
}));

test('any program does what a plain interpreter does', () => {
  const options = fc.record({
    memorySize: fc.constantFrom(1, 2, 3, 8, 9, 17, 40, 300),
    eof: fc.constantFrom('no-change', 'zero', 'all-bits'),
    maxSteps: fc.oneof(fc.constant(30_000), fc.integer({ min: 1, max: 300 })),
  });
  fc.assert(fc.property(program, fc.uint8Array(), options, expectSameAsInterpreter), {
    numRuns: 1500,
  });
});

test.each([9, 16, 17, 50])('scans stop at any cell of %i, across the ends', (memorySize) => {
  for (let zero = 0; zero < memorySize; zero++) {
    for (const scan of ['[>]', '[<]']) {
      const source = `${'+>'.repeat(memorySize)}${'>'.repeat(zero)}-${'<'.repeat(zero)}${scan}`;
      expectSameAsInterpreter(source, new Uint8Array(), { memorySize });
    }
  }
});

test('a long program and a deep one are cut into functions', () => {
  const long = `++[>${'+>+[-<+>]<.>[>]'.repeat(3000)}[-]]`;
  const deep = `${'+[>'.repeat(1000)}+.${'<-]'.repeat(1000)}`;
  for (const source of [long, deep])
    expectSameAsInterpreter(source, new Uint8Array(), { memorySize: 1200, maxSteps: 1e6 });
});

test('a real program gives the primes', () => {
  const { bytes } = compileBrainfuck(fileBeside('primes.b')).run(Uint8Array.of(30));
  expect([...bytes]).toEqual([29, 23, 19, 17, 13, 11, 7, 5, 3, 2]);
});

test('the pointer wraps, and each run has fresh memory', () => {
  const compiled = compileBrainfuck('<+');
  for (const { dataPointer, memory } of [compiled.run(), compiled.run()]) {
    expect([dataPointer, memory.length, memory[29_999]]).toEqual([29_999, 30_000, 1]);
  }
  expect(compileBrainfuck('<+[<]>>', { memorySize: 65_536 }).run().dataPointer).toBe(0);
});

test('text, bytes or a function go in, and the end of input has three modes', () => {
  const echo = compileBrainfuck(Buffer.from('\ufeffcopy ,[.,]', 'utf16le'), { eof: 'zero' });
  const lines = ['é\n', Uint8Array.of(0xff)];
  expect(echo.run('\ufeffé😀').output).toBe('\ufeffé😀');
  expect([...echo.run(() => lines.shift()).bytes]).toEqual([0xc3, 0xa9, 10, 0xff]);
  const atEnd = (eof) => compileBrainfuck('+++,', { eof }).run().memory[0];
  expect([undefined, 'zero', 'all-bits'].map(atEnd)).toEqual([3, 0, 255]);
});

test.each([
  ['+[]', { maxSteps: 1e6 }, 'maxSteps'],
  ['+>+<[>]', { maxSteps: 1e6, memorySize: 2 }, 'maxSteps'],
  ['+[.]', { maxOutputBytes: 1000 }, 'maxOutputBytes'],
  ['+++', { maxCommands: 2 }, 'maxCommands'],
  ['[[[]]]', { maxDepth: 2 }, 'maxDepth'],
])('%s is stopped by %j', (source, options, option) => {
  expect(() => compileBrainfuck(source, options).run()).toThrow(
    sundryError('ERR_LIMIT_EXCEEDED', option),
  );
});

test.each([
  ['+\r\n😀 ]', 'the ] at line 2, column 3 has no matching ['],
  ['[]\r\r [[]', 'the [ at line 3, column 2 has no matching ]'],
])('the unbalanced %j is refused', (source, message) => {
  expect(() => compileBrainfuck(source)).toThrow(sundryError('ERR_UNBALANCED_BRACKET', message));
});

test.each([
  ['the stored sample', () => fileBeside('../samples/brainfuck-v1.wasm')],
  ['a new module', () => compileBrainfuck(',[+.,]>', { eof: 'zero' }).wasm],
])('%s runs by the documented interface alone', async (_, wasm) => {
  const [input, output] = [[1, 2], []];
  const env = {
    read: () => input.shift() ?? -1,
    write: (byte) => output.push(byte),
    outOfSteps() {},
  };
  const { exports } = (await WebAssembly.instantiate(wasm(), { env })).instance;
  exports.run();
  expect([output, exports.version.value, exports.dataPointer.value, exports.steps.value]).toEqual([
    [2, 3],
    1,
    1,
    11n,
  ]);
});

test('highlighting keeps all the text, and keeps it text', () => {
  expect(tokenizeBrainfuck(']a[+-]><.[').map(({ type, text }) => `${type} ${text}`)).toEqual([
    'error ]',
    'comment a',
    'loop [',
    'change +-',
    'loop ]',
    'move ><',
    'io .',
    'error [',
  ]);
  expect(highlightBrainfuck('<b&')).toBe(
    '<span class="bf-move">&lt;</span><span class="bf-comment">b&amp;</span>',
  );
  expect(highlightBrainfuck('+\x1b', { format: 'ansi' })).toBe(
    '\x1b[32m+\x1b[0m\x1b[2m\ufffd\x1b[0m',
  );
});

test.each([
  // In Shift_JIS, ゾ and ー end in the bytes of ] and [.
  ['Shift_JIS', [0x83, 0x5d, 0x81, 0x5b, 0x83, 0x93], '+++[>++<-]>.'],
  ['windows-1252', [0x2b, 0x2b, 0x2b, 0xe9], '[>++<-]>.'],
])('a comment in %s neither hides a bracket nor makes one', (_, start, rest) => {
  const source = Buffer.concat([Buffer.from(start), Buffer.from(rest)]);
  expect([...compileBrainfuck(source).run().bytes]).toEqual([6]);
});

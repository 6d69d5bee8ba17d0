/** @jest-environment jsdom */
/* global test, expect */
const { createRng } = require('sundrykit/random');
const { compileBrainfuck } = require('sundrykit/text/brainfuck');

test('a Buffer is a seed', () => {
  expect(createRng(Buffer.from('a')).seed).toBe('61');
});

test('Brainfuck names what the environment lacks', () => {
  expect(() => compileBrainfuck(',[.,]')).toThrow(
    expect.objectContaining({
      code: 'ERR_UNSUPPORTED_RUNTIME',
      message: expect.stringContaining('no TextEncoder'),
    }),
  );
});

import { runInNewContext } from 'node:vm';
import { createLogger, createRng, findCause } from 'sundrykit';
import { Datatype } from 'sundrykit/data';
import { all } from 'sundrykit/promise';
import { decodeText } from 'sundrykit/text';
import { expect, test } from 'vitest';
import * as kind from '../../src/core/values/kind.js';

const SOURCES = {
  isError: 'new (class extends TypeError {})("boom")',
  isDate: 'new Date(0)',
  isRegExp: '/a/',
  isMap: 'new Map()',
  isSet: 'new Set()',
  isPromise: 'Promise.resolve()',
  isArrayBuffer: 'new ArrayBuffer(1)',
  isUint8Array: 'new Uint8Array(1)',
};
const OTHERS = ['null', 'undefined', '"Date"', '({})', 'Object.create(null)', 'new Int8Array(1)'];

test.each(Object.entries(SOURCES))('%s knows its kind in any realm, and no other', (name, own) => {
  for (const evaluate of [runInNewContext, eval]) {
    const sources = [...Object.values(SOURCES), ...OTHERS];
    expect(sources.filter((source) => kind[name](evaluate(source)))).toEqual([own]);
  }
});

test('an error of another realm is logged whole, and found by its class', () => {
  const lines = [];
  const error = runInNewContext('new RangeError("boom")');
  createLogger({ write: (line) => lines.push(JSON.parse(line)) }).error(error);
  expect(lines[0]).toMatchObject({ msg: 'boom', err: { type: 'RangeError', stack: error.stack } });
  expect([findCause(error, RangeError), findCause(error, TypeError)]).toEqual([error, undefined]);
});

test('values of another realm are taken like our own', async () => {
  expect(createRng(runInNewContext('Uint8Array.of(255)')).seed).toBe('ff');
  expect(decodeText(runInNewContext('Uint8Array.of(65).buffer')).text).toBe('A');
  expect(new Datatype({ t: 'date' }).validate(runInNewContext('new Date(5)'))).toBe(true);
  const promises = runInNewContext('new Map([["a", Promise.resolve(1)]])');
  expect(await all(promises)).toEqual(new Map([['a', 1]]));
});

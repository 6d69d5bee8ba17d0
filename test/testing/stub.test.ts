import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { stub, stubMethod } from 'sundrykit/testing';
import { describe, expect, test } from 'vitest';
import { sundryError } from '../support/errors.js';
import { typeErrors } from '../support/types.js';

describe('stub', () => {
  test('takes its behaviour from the kind of its argument', () => {
    expect([stub()(), stub(0)(), stub((n) => n + 1)(1)]).toEqual([undefined, 0, 2]);
    expect(stub(new RangeError('no'))).toThrow(RangeError);
    expect(stub(runInNewContext('new Error("foreign")'))).toThrow('foreign');
  });

  test('throws comes before calls, and calls before returns; none is enumerable', () => {
    const fn = Object.assign(stub('returned'), { calls: () => 'called', throws: 'thrown' });
    expect(fn).toThrow('thrown');
    fn.throws = undefined;
    expect(fn()).toBe('called');
    fn.calls = undefined;
    expect([fn(), Object.keys(fn)]).toEqual(['returned', []]);
  });

  test('records calls in the order in which they began, until it is reset', () => {
    const fn = stub(function (n) {
      if (n < 0) throw 'negative';
      return n === 0 ? this : fn.call('inner', n - 1);
    });
    fn.call('outer', 1);
    expect(() => fn(-1)).toThrow();
    expect(fn.callStack).toEqual([
      { scope: 'outer', args: [1], result: 'inner' },
      { scope: 'inner', args: [0], result: 'inner' },
      { args: [-1], error: 'negative' },
    ]);
    expect([fn.callCount, fn.lastCall]).toEqual([3, fn.callStack[2]]);
    fn.reset();
    expect([fn.callCount, fn.lastCall, fn.call('kept', 0)]).toEqual([0, undefined, 'kept']);
  });

  test('stands in for a class', () => {
    expect(new (stub(Map))([[1, 2]])).toEqual(new Map([[1, 2]]));
  });
});

describe('stubMethod', () => {
  const method = () => 'real';
  const accessor = { get: () => method, set() {}, configurable: true };
  const define = (descriptor) => Object.defineProperty({}, 'run', descriptor);

  test.each(
    Object.entries({
      'an own method': { run: method },
      'an inherited method': Object.create({ run: method }),
      'a method of a frozen prototype': Object.create(Object.freeze({ run: method })),
      'an own accessor': define(accessor),
      'an inherited accessor': Object.create(define(accessor)),
      'a read-only method': define({ value: method, configurable: true }),
      'a method of a sealed object': Object.seal({ run: method }),
      'a method of a function': Object.assign(() => {}, { run: method }),
      'a missing method': {},
    }),
  )('replaces and restores %s', (_, target) => {
    const [descriptors, original] = [Object.getOwnPropertyDescriptors(target), target.run];
    const keys = original ? Object.keys(target) : ['run'];
    const handle = stubMethod(target, 'run', 'fake');
    expect([target.run(), handle.stub.callCount, Object.keys(target)]).toEqual(['fake', 1, keys]);
    expect(handle.stub.lastCall.scope).toBe(target);
    handle[Symbol.dispose]();
    expect(Object.getOwnPropertyDescriptors(target)).toStrictEqual(descriptors);
    expect(target.run).toBe(original);
  });

  test('stubs of one method can be removed in any order, and more than once', () => {
    const orders = fc.shuffledSubarray([0, 1, 2, 0, 1, 2], { minLength: 6 });
    fc.assert(
      fc.property(orders, (order) => {
        const target = Object.create({ run: method });
        const handles = [0, 1, 2].map((n) => stubMethod(target, 'run', n));
        const left = new Set([0, 1, 2]);
        for (const n of order) {
          handles[n].remove();
          left.delete(n);
          expect(target.run()).toBe([...left].at(-1) ?? 'real');
        }
        expect(Object.hasOwn(target, 'run')).toBe(false);
      }),
    );
  });

  test('says why a method cannot be replaced', () => {
    const refused = (text) => sundryError('ERR_INVALID_ARGUMENT', text);
    expect(() => stubMethod(Object.freeze({ run: method }), 'run')).toThrow(
      refused('frozen object'),
    );
    expect(() => stubMethod(null, 'run')).toThrow(refused('target must be'));
  });
});

test('a stub has the type of what it stands for', () => {
  const code = `import { stub, stubMethod } from 'sundrykit/testing';
    const double = stub((n: number) => n * 2);
    const args: Same<typeof double.callStack[0]['args'], [n: number]> = true;
    // @ts-expect-error
    double('a');
    const name: string = stub<(id: number) => string>('Ada')(1);
    // @ts-expect-error
    stub<() => string>(5);
    stub(5)('anything');
    stub(new Error())();
    const count: number = stub().callCount;
    const now: number = stubMethod(Date, 'now', 0).stub();
    stubMethod(Math, 'abs', (n) => n + 1);
    stubMethod({}, 'missing', () => 'bar');
    // @ts-expect-error
    stubMethod(Date, 'now', 'noon');`;
  expect(typeErrors(code)).toEqual([]);
});

test('a stub of a function has its length and its static members', () => {
  expect(stub((a, b) => a + b)).toHaveLength(2);
  const host = { Date };
  stubMethod(host, 'Date', Date);
  expect([host.Date.UTC(1970), new host.Date(0) instanceof host.Date]).toEqual([0, true]);
});

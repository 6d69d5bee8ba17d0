import { isError } from '../core/values/kind.js';

/** Any function. */
export type Stubbable = (...args: never[]) => unknown;

/** What a stub does: it throws an `Error`, calls a function, and returns anything else. */
export type StubBehaviour<Fn extends Stubbable> =
  Error | ((...args: Parameters<Fn>) => ReturnType<Fn>) | ReturnType<Fn>;

/** One call of a {@link Stub}. */
export interface StubCall<Fn extends Stubbable> {
  /** The call's `this`. */
  readonly scope: unknown;
  /** Its arguments. */
  readonly args: Parameters<Fn>;
  /** What it returned. Undefined if it threw. */
  readonly result: ReturnType<Fn> | undefined;
  /** What it threw, if it did. */
  readonly error?: unknown;
}

/** The settings and the record of a {@link Stub}. None is enumerable. */
export interface StubControls<Fn extends Stubbable> {
  /** If truthy, each call throws it. */
  throws: unknown;
  /** Otherwise, each call goes on to this function, with its `this` and arguments. */
  calls: ((...args: Parameters<Fn>) => ReturnType<Fn>) | undefined;
  /** Otherwise, each call returns this. */
  returns: ReturnType<Fn> | undefined;
  /** The calls, in the order in which they began. */
  readonly callStack: readonly StubCall<Fn>[];
  /** The number of calls. */
  readonly callCount: number;
  /** The latest call. */
  readonly lastCall: StubCall<Fn> | undefined;
  /** Forgets the calls, and keeps the behaviour. */
  reset(): void;
}

/** A function that records its calls, and does as it is told. */
export type Stub<Fn extends Stubbable = (...args: unknown[]) => unknown> = Fn & StubControls<Fn>;

/** Gives a stub the `length`, `name` and static members of the function that it calls. */
function takeLookOf(original: Stubbable, stubbed: Stubbable): void {
  const { length, name, prototype } = original;
  Object.defineProperties(stubbed, { length: { value: length }, name: { value: name } });
  if (prototype) stubbed.prototype = prototype;
  Object.setPrototypeOf(stubbed, original);
}

/**
 * Makes a stub that calls a function, and has its type.
 *
 * @example
 * ```ts
 * const double = stub((n: number) => n * 2);
 * double(4);
 * double.lastCall; // { scope: undefined, args: [4], result: 8 }
 * ```
 */
export function stub<Fn extends Stubbable>(behaviour: Fn): Stub<Fn>;
/** Makes a stub that throws an error or returns a value. Give it the type of what it stands for. */
export function stub<Fn extends Stubbable = (...args: unknown[]) => unknown>(
  behaviour?: NoInfer<StubBehaviour<Fn>>,
): Stub<Fn>;
export function stub(behaviour?: unknown): Stub {
  const stubbed = function (this: unknown, ...args: unknown[]) {
    const call: { scope: unknown; args: unknown[]; result: unknown; error?: unknown } = {
      scope: this,
      args,
      result: undefined,
    };
    callStack.push(call);
    try {
      const { throws, calls, returns } = stubbed;
      if (throws) throw throws;
      if (!calls) return (call.result = returns);
      const constructs = new.target && calls.prototype;
      return (call.result = constructs ? Reflect.construct(calls, args) : calls.apply(this, args));
    } catch (error) {
      call.error = error;
      throw error;
    }
  } as Stub;

  let callStack: Stub['callStack'][number][] = [];
  const isFunction = typeof behaviour === 'function';
  const throws = isError(behaviour);
  if (isFunction) takeLookOf(behaviour as Stubbable, stubbed);
  return Object.defineProperties(stubbed, {
    throws: { value: throws ? behaviour : undefined, writable: true },
    calls: { value: isFunction ? behaviour : undefined, writable: true },
    returns: { value: throws || isFunction ? undefined : behaviour, writable: true },
    callStack: { get: () => callStack },
    callCount: { get: () => callStack.length },
    lastCall: { get: () => callStack.at(-1) },
    reset: { value: () => void (callStack = []) },
  });
}

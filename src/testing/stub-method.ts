/// <reference lib="esnext.disposable" preserve="true" />
import { invalidArgument } from '../core/checks/check.js';
import { sharedState } from '../core/host/runtime.js';
import { stub, type Stub, type Stubbable, type StubBehaviour } from './stub.js';

/** A stubbed method. Remove it, or declare it with `using`. */
export interface StubHandle<Fn extends Stubbable = (...args: unknown[]) => unknown> {
  /** The stub that stands in the method's place. */
  readonly stub: Stub<Fn>;
  /** Puts back exactly what was there. Calling it again is harmless. */
  remove(): void;
  /** The same as `remove`. */
  [Symbol.dispose](): void;
}

/** The type of an object's method, or of any function where the object declares none. */
export type MethodOf<Target, Name> = Name extends keyof Target
  ? NonNullable<Target[Name]> extends Stubbable
    ? NonNullable<Target[Name]>
    : (...args: unknown[]) => unknown
  : (...args: unknown[]) => unknown;

/** One stub on a property, with the own property that it covers. */
interface Layer {
  readonly name: PropertyKey;
  covered: PropertyDescriptor | undefined;
}

/** The stubs on an object, oldest first. */
function layersOn(target: object): Layer[] {
  const layers = sharedState('stubs', () => new WeakMap<object, Layer[]>());
  if (!layers.has(target)) layers.set(target, []);
  return layers.get(target)!;
}

/**
 * Replaces a method with a {@link stub}. The method may be the object's own, inherited, behind an
 * accessor, or missing.
 *
 * @example
 * ```ts
 * const now = stubMethod(Date, 'now', 0);
 * Date.now(); // 0
 * now.remove();
 * ```
 */
export function stubMethod<
  Target extends object,
  Name extends keyof Target | (string & {}) | symbol,
>(
  target: Target,
  name: Name,
  behaviour?: NoInfer<StubBehaviour<MethodOf<Target, Name>>>,
): StubHandle<MethodOf<Target, Name>> {
  if (Object(target) !== target) {
    throw invalidArgument('stubMethod', 'target must be an object or a function', target);
  }
  const value = stub(behaviour) as Stub<MethodOf<Target, Name>>;
  const covered = Object.getOwnPropertyDescriptor(target, name);
  // A stub over an inherited method must not show up among the object's keys.
  const enumerable = covered?.enumerable ?? !(name in target);
  const attributes = covered?.configurable !== false && { writable: true, configurable: true };
  if (!Reflect.defineProperty(target, name, { value, enumerable, ...attributes })) {
    const rule = 'the method must be replaceable, unlike one of a frozen object or an ES module';
    throw invalidArgument('stubMethod', rule, name);
  }
  const layers = layersOn(target);
  const layer = { name, covered };
  layers.push(layer);

  function remove(): void {
    const index = layers.indexOf(layer);
    if (index < 0) return;
    layers.splice(index, 1);
    // A later stub of the same method stays, and takes over the duty to restore.
    const above = layers.slice(index).find((other) => other.name === name);
    if (above) above.covered = layer.covered;
    else if (layer.covered) Object.defineProperty(target, name, layer.covered);
    else delete target[name as keyof Target];
  }

  return { stub: value, remove, [Symbol.dispose]: remove };
}

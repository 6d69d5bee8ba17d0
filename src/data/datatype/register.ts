import { invalidArgument } from '../../core/checks/check.js';
import { SundryError } from '../../core/errors/sundry-error.js';
import { buildNode, builtInKinds } from './build.js';
import type { CustomDatatype, Descriptor } from './descriptor.js';
import { isCustom, registry, type Registered } from './registry.js';

const check = (descriptor: unknown): unknown => buildNode(descriptor, false, 100);

/** Whether a descriptor is valid. `new Datatype` throws the reason when it is not. */
export function validateDatatype(descriptor: unknown): descriptor is Descriptor {
  try {
    return Boolean(check(descriptor));
  } catch (error) {
    if (error instanceof SundryError) return false;
    throw error;
  }
}

/**
 * Gives a name to a descriptor, which may use that name inside itself, or to a datatype written as
 * functions. Registering a name again changes only the Datatypes that are made afterwards.
 */
export function registerDatatype<Value>(
  name: string,
  definition: CustomDatatype<Value> | Descriptor,
): void {
  const action = 'registerDatatype';
  const known = registry();
  if (typeof name !== 'string' || Object.hasOwn(builtInKinds(), name)) {
    throw invalidArgument(action, 'name must be a string that no built-in datatype has', name);
  }
  let base: Registered | undefined = definition;
  for (; base && !isCustom(base); base = known.get(base.t)) {
    if (base.t === name) throw invalidArgument(action, 'a datatype must not be only itself', name);
  }
  const previous = known.get(name);
  known.set(name, definition);
  try {
    if (!isCustom(definition)) check(definition);
  } catch (error) {
    if (previous) known.set(name, previous);
    else known.delete(name);
    throw error;
  }
}

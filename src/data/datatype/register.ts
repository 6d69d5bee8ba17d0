import { invalidArgument } from '../../core/checks/check.js';
import { SundryError } from '../../core/errors/sundry-error.js';
import { Nodes } from './build.js';
import type { CustomDatatype, Descriptor } from './descriptor.js';
import { builtInKinds, OPEN_NAMES } from './kinds/table.js';
import { linkDescriptor, rootOf } from './link.js';
import { isCustom, registry, type Registered } from './registry.js';

const check = (descriptor: unknown): unknown =>
  new Nodes(linkDescriptor(descriptor).root, false, 100);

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
  const isTaken = Object.hasOwn(builtInKinds(), name) && !OPEN_NAMES.includes(name);
  if (typeof name !== 'string' || isTaken) {
    throw invalidArgument(action, 'name must be a string that no built-in datatype has', name);
  }
  // A Datatype has a `validate` too, but it stands for its descriptor.
  if (rootOf(definition))
    definition = (definition as unknown as Descriptor).descriptor as Descriptor;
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

import { sharedState } from '../../core/host/runtime.js';
import { withoutUndefined } from '../../core/values/record.js';
import type { CustomDatatype, Descriptor } from './descriptor.js';

export type Registered = Descriptor | CustomDatatype;

export const registry = (): Map<string, Registered> => sharedState('datatypes', () => new Map());

export const isCustom = (registered: Registered | undefined): registered is CustomDatatype =>
  typeof registered?.validate === 'function';

/**
 * Replaces the name of a composed datatype with what was registered under it, keeping the options
 * written beside the name. The result's `t` is built in or custom. Its parts are not resolved.
 */
export function resolveDatatype(descriptor: Descriptor): Descriptor {
  const registered = registry().get(descriptor.t);
  if (!registered || isCustom(registered)) return descriptor;
  return resolveDatatype({ ...registered, ...withoutUndefined(descriptor), t: registered.t });
}

import { badInput } from '../../core/errors/common.js';
import { SundryError } from '../../core/errors/sundry-error.js';

/** A schema that breaks XSD's rules. */
export const invalidSchema = (message: string): SundryError => badInput('ERR_INVALID_XSD', message);

/** A schema that uses a part of XSD which is not implemented. */
export function unsupported(feature: string, place: string): SundryError {
  return new SundryError('ERR_UNSUPPORTED_XSD', `${place}: ${feature} is not supported`, {
    status: 'UNIMPLEMENTED',
    details: { feature },
  });
}

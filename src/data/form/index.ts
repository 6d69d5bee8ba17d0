export type { FormApi, XsdForm, XsdFormOptions } from '../xsd/api.js';
export type { FormError } from '../xsd/fault.js';
export { defineSundryForm } from './element.js';
export type * from './tailoring/types.js';
export type { FormText, TranslationConfig } from './translations.js';
export type * from './types.js';

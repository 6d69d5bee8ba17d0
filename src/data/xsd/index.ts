export type { XmlReadOptions } from '../xml/options.js';
export type * from './api.js';
export { compileXsd, type CompiledXsd, type XsdStreamOptions } from './compile-xsd.js';
export type { XsdObject, XsdValue } from './document/output.js';
export type { FormError, XsdRule } from './fault.js';
export type { ParseXsdOptions, XsdRequest } from './parse/options.js';
export { parseXsd } from './parse/parse-xsd.js';
export type * from './schema.js';
export { createXsdForm } from './xsd-form.js';

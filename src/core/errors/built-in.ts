import { getOwn } from '../values/record.js';

const CLASSES = { EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError };

/** An error of the language's class of that name, or else a plain `Error`. */
export function builtInError(name: string, message: string, options?: ErrorOptions): Error {
  if (name === 'AggregateError') return new AggregateError([], message, options);
  return new (getOwn<ErrorConstructor>(CLASSES, name) ?? Error)(message, options);
}

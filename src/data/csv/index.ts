export * from './format.js';
export * from './parse.js';
export * from './parse-stream.js';
export type * from './types.js';

export * from './setup.js';
export type * from './types.js';

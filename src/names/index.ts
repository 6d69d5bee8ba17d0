export * from './gateway/routes.js';
export { generateKeyPair, type KeyPair, type Keys } from './keys.js';
export * from './name-node.js';
export type { NameRecord } from './record.js';
export type * from './types.js';

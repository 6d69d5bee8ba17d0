export * from './find-duplicates.js';
export * from './merge.js';
export * from './read.js';

export * from './detect.js';
export type { FilePath } from '../../core/files/file-path.js';
export * from './read.js';
export * from './write.js';

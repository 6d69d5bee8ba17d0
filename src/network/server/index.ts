export * from './files/send-file.js';
export * from './files/serve-files.js';
export * from './serve.js';

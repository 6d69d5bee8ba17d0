export { createSwfClient, type SwfClientOptions } from './client.js';
export { startDecider, type SwfDeciderOptions } from './decider.js';
export type { AwsOptions, PollerOptions, SwfOptions, SwfPoller } from './types.js';
export { startWorker, type SwfWorkerOptions } from './worker.js';

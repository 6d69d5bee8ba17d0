export type * from '../client-types.js';
export type { HistoryEvent } from '../history.js';
export type { WorkflowHistory } from '../replay/replay-workflow.js';
export type * from '../types.js';
export { createPostgresEngine } from './create-engine.js';
export type { PostgresEngine, PostgresEngineOptions } from './create-engine.js';
export { transactional, type TransactionalContext } from './transactional.js';

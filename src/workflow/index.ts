export type * from './client-types.js';
export type { Decision, HistoryEvent } from './history.js';
export { createWorkflowEngine } from './local/create-engine.js';
export type { WorkflowEngine, WorkflowEngineOptions } from './local/create-engine.js';
export { replayWorkflow, type WorkflowHistory } from './replay/replay-workflow.js';
export type * from './types.js';

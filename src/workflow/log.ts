import { moduleLog } from '../core/log/sdk-logger.js';

export const log = /* @__PURE__ */ moduleLog('workflow');

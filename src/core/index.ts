export type { Bytes } from './values/bytes.js';
export { causeChain, findCause } from './errors/causes.js';
export * from './errors/factories.js';
export type { ErrorJson } from './errors/json.js';
export { restoreError } from './errors/restore.js';
export { grpcStatus, httpStatus, type ErrorStatus } from './errors/status.js';
export * from './errors/sundry-error.js';
export type * from './async/lifecycle.js';
export { logContext, withLogContext } from './log/context.js';
export { createLogger } from './log/create.js';
export { setLogger } from './log/sdk-logger.js';
export { currentTrace, formatTraceparent, parseTraceparent, withTrace } from './log/trace.js';
export type { Trace, TraceOptions } from './log/trace.js';
export type * from './log/types.js';
export { portableMath } from './math/portable-math.js';
export { createRng } from './rng/create.js';
export { defaultRng, setSeed } from './rng/default.js';
export { restoreRng } from './rng/restore.js';
export type * from './rng/types.js';
export type { Environment } from './host/runtime.js';
export * from './settings/compound.js';
export * from './settings/provider.js';
export { invalidSource, newSetting, simpleSettingFactory } from './settings/setting.js';
export type { Setting, SettingFactory, SettingParams, SettingSource } from './settings/setting.js';
export {
  boolSetting,
  enumSetting,
  floatSetting,
  intSetting,
  stringSetting,
} from './settings/standard.js';
export type { EnumSettingParams } from './settings/standard.js';

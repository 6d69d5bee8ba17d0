import { checkLimit, checkOptionsObject } from '../../../core/checks/check.js';
import type { XsdCheckOptions } from '../api.js';
import { valueRules, type ValueRule } from '../iso20022/rules.js';

export interface CheckSettings {
  readonly maxErrors: number;
  readonly rules: readonly ValueRule[];
}

export function settingsOf(action: string, options: XsdCheckOptions): CheckSettings {
  checkOptionsObject(action, options, 'maxErrors');
  const { maxErrors = 1000 } = options;
  checkLimit(action, { maxErrors });
  return { maxErrors, rules: valueRules(options) };
}

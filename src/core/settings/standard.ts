import { badInput } from '../errors/common.js';
import {
  newSetting,
  simpleSettingFactory,
  type Setting,
  type SettingFactory,
  type SettingParams,
  type SettingSource,
} from './setting.js';

/** A refusal whose message holds no part of the value, so that a sensitive setting can show it. */
export const RULE_BROKEN = 'ERR_SETTING_RULE';

export function refuse(rule: string): never {
  throw badInput(RULE_BROKEN, `must be ${rule}`);
}

/** A setting that is taken as it is. */
export const stringSetting: SettingFactory<string> = /* @__PURE__ */ simpleSettingFactory(String);

/** A setting that is a whole number in decimal digits. */
export const intSetting: SettingFactory<number> = /* @__PURE__ */ simpleSettingFactory((text) =>
  /^\s*[+-]?\d+\s*$/.test(text) && Number.isSafeInteger(Number(text))
    ? Number(text)
    : refuse('a whole number'),
);

/** A setting that is a finite number. */
export const floatSetting: SettingFactory<number> = /* @__PURE__ */ simpleSettingFactory((text) =>
  text.trim() !== '' && Number.isFinite(Number(text)) ? Number(text) : refuse('a number'),
);

/** A setting that is `true`, `yes`, `on` or `1`, or their opposites, in any letter case. */
export const boolSetting: SettingFactory<boolean> = /* @__PURE__ */ simpleSettingFactory((text) => {
  if (/^\s*(true|yes|on|1)\s*$/i.test(text)) return true;
  return /^\s*(false|no|off|0)\s*$/i.test(text) ? false : refuse('true or false');
});

/** The parameters of {@link enumSetting}. */
export interface EnumSettingParams<E extends string, S> extends SettingParams<S> {
  /** The allowed values. */
  readonly symbols: readonly E[];
}

/** A setting that is one of a list of words. Letter case matters only where the list needs it. */
export function enumSetting<const E extends string, S extends SettingSource>(
  params: EnumSettingParams<E, S>,
): Setting<S, E> {
  const { symbols } = params;
  return newSetting<S, E>(params, (text) => {
    const word = text.trim();
    const alike = symbols.filter((symbol) => symbol.toLowerCase() === word.toLowerCase());
    const match = alike.length === 1 ? alike[0] : alike.find((symbol) => symbol === word);
    return match ?? refuse(`one of ${symbols.join(', ')}`);
  });
}

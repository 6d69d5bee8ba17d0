import { isRecord } from '../values/record.js';
import { newSetting, simpleSettingFactory } from './setting.js';
import type { Setting, SettingFactory, SettingParams, SettingSource } from './setting.js';
import { refuse } from './standard.js';

/** A setting that is an absolute URL. `localhost:5432`, which has no scheme, is refused. */
export const urlSetting: SettingFactory<URL> = /* @__PURE__ */ simpleSettingFactory((text) =>
  /^\s*[a-z][\w+.-]*:\/\//i.test(text) && URL.canParse(text)
    ? new URL(text)
    : refuse('a URL with its scheme, such as https://example.com'),
);

const UNITS: readonly (readonly [name: RegExp, ms: number])[] = [
  [/^(ms|millisecond)s?$/, 1],
  [/^(s|secs?|seconds?)$/, 1000],
  [/^(m|mins?|minutes?)$/, 60_000],
  [/^(h|hrs?|hours?)$/, 3_600_000],
  [/^(d|days?)$/, 86_400_000],
  [/^(w|weeks?)$/, 604_800_000],
];

function parseDuration(written: string): number {
  const text = written.trim().toLowerCase();
  if (/^\d+(\.\d+)?$/.test(text)) return Number(text);
  let total = 0;
  const unread = text.replace(/(\d+)(?:\.(\d+))? *([a-z]+) */g, (_, whole, part = '', unit) => {
    const size = UNITS.find(([name]) => name.test(unit))?.[1] ?? NaN;
    // In whole numbers, so that 1.1s is exactly 1100.
    total += (Number(whole + part) * size) / Number(`1e${part.length}`);
    return '';
  });
  const isRead = text !== '' && unread === '' && Number.isFinite(total);
  return isRead ? total : refuse('a duration such as 500ms, 30s or 1h30m');
}

/** A setting such as `30s` or `1h30m`, as milliseconds. A bare number is milliseconds too. */
export const durationSetting: SettingFactory<number> =
  /* @__PURE__ */ simpleSettingFactory(parseDuration);

/** The parameters of {@link listSetting}. */
export interface ListSettingParams<S, V> extends SettingParams<S> {
  /** What stands between the items. @defaultValue ',' */
  readonly separator?: string;
  /** The type of the items, such as {@link intSetting}. By default they are strings. */
  readonly item?: (source: string) => Setting<string, V>;
}

/** A setting that is a list. Its items are trimmed, and empty ones are left out. */
export function listSetting<S extends SettingSource, V = string>(
  sourceOrParams: S | ListSettingParams<S, V>,
): Setting<S, V[]> {
  const params = isRecord(sourceOrParams) ? sourceOrParams : { source: sourceOrParams };
  const { separator = ',', item } = params as ListSettingParams<S, V>;
  return newSetting<S, V[]>(sourceOrParams, (text) =>
    text
      .split(separator)
      .map((part) => part.trim())
      .filter((part) => part !== '')
      .map((part) => (item ? item(part).parse(part) : (part as V))),
  );
}

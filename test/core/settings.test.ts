import {
  boolSetting,
  enumSetting,
  floatSetting,
  intSetting,
  invalidSource,
  settingsManager,
  settingsProvider,
  simpleSettingFactory,
  stringSetting,
} from 'sundrykit';
import { inspect } from 'node:util';
import { expect, test, vi } from 'vitest';
import { sundryError } from '../support/errors.js';
import { typeErrors } from '../support/types.js';

const jsonSetting = simpleSettingFactory(JSON.parse);
const settings = settingsProvider((env) => ({
  port: intSetting(env.PORT ?? 8080),
  ratio: floatSetting(env.RATIO),
  debug: boolSetting(env.DEBUG ?? false),
  mode: enumSetting({ source: env.MODE ?? 'dev', symbols: ['dev', 'prod'] }),
  auth: {
    token: stringSetting({ source: env.TOKEN ?? invalidSource, sensitive: true }),
    keys: [jsonSetting({ source: env.KEYS, sensitive: true })],
  },
}));

test('values are parsed, and defaults fill the gaps', () => {
  expect(settings({ TOKEN: 't', DEBUG: 'Yes\r', MODE: 'PROD', RATIO: '.5', KEYS: '[1]' })).toEqual({
    port: 8080,
    ratio: 0.5,
    debug: true,
    mode: 'prod',
    auth: { token: 't', keys: [[1]] },
  });
});

test('one error lists every problem, and shows no sensitive value', () => {
  let error;
  try {
    settings({ PORT: '80x', RATIO: 'half', DEBUG: 'maybe', MODE: 'test', KEYS: 'hunter2' });
  } catch (thrown) {
    error = thrown;
  }
  expect(error).toEqual(
    sundryError('ERR_INVALID_SETTINGS', 'port must be a whole number, got "80x"'),
  );
  expect(error.details.problems.map(({ path }) => path)).toEqual([
    'port',
    'ratio',
    'debug',
    'mode',
    'auth.token',
    'auth.keys.0',
  ]);
  expect(error.message).toContain('auth.token is missing (variable TOKEN)');
  expect(inspect(error, { depth: null })).not.toContain('hunter2');
});

test('sources hide what is sensitive', () => {
  expect(settings.sources({ TOKEN: 'hunter2' })).toMatchObject({
    port: '8080',
    'auth.token': '[Redacted]',
    ratio: undefined,
  });
});

test('a manager reshapes the values of process.env, or of nothing where there is no process', () => {
  const config = settingsManager((env) => ({ port: intSetting(env.SHOP_PORT ?? 1) }))(
    ({ port }) => `:${port}`,
  );
  vi.stubEnv('SHOP_PORT', '2');
  expect(config()).toBe(':2');
  vi.stubGlobal('process', undefined);
  const without = config();
  vi.unstubAllGlobals();
  expect(without).toBe(':1');
});

test('types are inferred', () => {
  const program = `
    import * as kit from 'sundrykit';
    const dateSetting = kit.simpleSettingFactory((text) => new Date(text));
    function wordSetting<E extends string, S extends kit.SettingSource>(
      params: kit.SettingParams<S> & { symbols: readonly E[] },
    ): kit.Setting<S, E> {
      return kit.newSetting(params, (text) => text as E);
    }
    const values = kit.settingsProvider((env) => ({
      port: kit.intSetting(env.PORT ?? 8080),
      auth: { secret: kit.stringSetting({ source: env.SECRET ?? kit.invalidSource, sensitive: true }) },
      tag: kit.stringSetting(env.TAG),
      since: dateSetting({ source: env.SINCE }),
      mode: kit.enumSetting({ source: env.MODE ?? 'a', symbols: ['a', 'b'] }),
      word: wordSetting({ source: 'x', symbols: ['x'] }),
    }))();
    const same: Same<typeof values, {
      readonly port: number;
      readonly auth: { readonly secret: string };
      readonly tag: string | undefined;
      readonly since: Date | undefined;
      readonly mode: 'a' | 'b';
      readonly word: 'x';
    }> = true;`;
  expect(typeErrors(program)).toEqual([]);
});

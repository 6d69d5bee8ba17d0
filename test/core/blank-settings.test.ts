import * as kit from 'sundrykit';
import { expect, test } from 'vitest';
import { sundryError } from '../support/errors.js';

const settings = kit.settingsProvider((env) => ({
  http: { port: kit.intSetting(env.PORT ?? env.HTTP_PORT ?? 8080) },
  debug: kit.boolSetting(env.DEBUG),
  mode: kit.enumSetting({ source: env.MODE, symbols: ['fast', 'safe'] }),
  prefix: kit.stringSetting(env.PREFIX ?? '/api'),
  token: kit.stringSetting({ source: env.TOKEN ?? kit.invalidSource, sensitive: true }),
}));
const read = (make, source) => kit.settingsProvider(() => ({ it: make(source) }))({}).it;

test('a blank variable is unset, unless the type has an empty value', () => {
  expect(settings({ PORT: '', DEBUG: '', MODE: ' ', PREFIX: '', TOKEN: 't' })).toEqual({
    http: { port: 8080 },
    prefix: '',
    token: 't',
  });
});

test('a blank secret is missing', () => {
  expect(() => settings({ TOKEN: '' })).toThrow('token is missing (variable TOKEN)');
  expect(settings.sources({ TOKEN: '' }).token).toBeUndefined();
});

test('a bad value is reported with the variable that gave it', () => {
  expect(() => settings({ HTTP_PORT: 'x', PREFIX: 'x', TOKEN: 'x' })).toThrow(
    /http\.port must be a whole number, got "x" \(variable HTTP_PORT\)$/,
  );
});

test('a null source is unset', () => {
  expect(read(kit.stringSetting, null)).toBeUndefined();
});

test.each([
  ['250', 250],
  ['500ms', 500],
  ['1.1s', 1100],
  ['1h30m', 5_400_000],
  [' 2 Days 1 min', 172_860_000],
])('the duration %j is %d ms', (text, ms) => {
  expect(read(kit.durationSetting, text)).toBe(ms);
});

test.each([
  [kit.durationSetting, '5 months'],
  [kit.durationSetting, '-5s'],
  [kit.durationSetting, '1h30'],
  [kit.urlSetting, 'localhost:5432'],
  [kit.urlSetting, 'http://'],
  [(source) => kit.listSetting({ source, item: kit.intSetting }), '1,two'],
])('bad value %# is refused', (make, text) => {
  expect(() => read(make, text)).toThrow(sundryError('ERR_INVALID_SETTINGS', 'it must be'));
});

test('URLs and lists are read', () => {
  expect(read(kit.urlSetting, 'postgres://db:5432/shop').port).toBe('5432');
  expect(read(kit.listSetting, ' a, b,,')).toEqual(['a', 'b']);
  expect(read(kit.listSetting, '')).toEqual([]);
  expect(read(kit.listSetting, { source: '1:2', separator: ':', item: kit.intSetting })).toEqual([
    1, 2,
  ]);
});

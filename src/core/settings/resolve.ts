// Finds each setting's source in the environment, and the variable that it came from.
import type { Environment } from '../host/runtime.js';
import { isPlainObject } from '../values/record.js';
import { invalidSource, isSetting, type Setting, type SettingSource } from './setting.js';

export type AnySetting = Setting<SettingSource, unknown>;
export type Define = (env: Environment) => unknown;
type Visit = (setting: AnySetting, path: string) => unknown;

/** Copies a tree, with each setting replaced by what `visit` makes of it. */
function mapTree(node: unknown, visit: Visit, path: readonly (string | number)[] = []): unknown {
  if (isSetting(node)) return visit({ ...node, source: node.source ?? undefined }, path.join('.'));
  if (Array.isArray(node)) return node.map((item, i) => mapTree(item, visit, [...path, i]));
  if (!isPlainObject(node)) return node;
  return Object.fromEntries(
    Object.entries(node).map(([key, item]) => [key, mapTree(item, visit, [...path, key])]),
  );
}

/** A value that no variable has, so that a source which holds it must have come from there. */
const MARK = '\0probe';

const isBlank = (value: unknown): boolean => typeof value === 'string' && value.trim() === '';

/** A view of the variables in which `change` decides what each one holds. */
function viewOf(
  env: Environment,
  change: (name: string, value: string | undefined) => string | undefined,
): Environment {
  return new Proxy<Environment>(
    { ...env },
    {
      get: (_, name) => (typeof name === 'string' ? change(name, env[name]) : undefined),
    },
  );
}

/** The setting at a path under other variables. `define` may well refuse those. */
function settingUnder(define: Define, env: Environment, path: string): AnySetting | undefined {
  let found: AnySetting | undefined;
  try {
    mapTree(define(env), (setting, at) => at === path && (found = setting));
  } catch {
    return undefined;
  }
  return found;
}

function takesBlank({ source, sensitive, parse }: AnySetting): boolean {
  if (sensitive) return false;
  try {
    parse(String(source));
    return true;
  } catch {
    return false;
  }
}

/** A blank variable is unset, for a secret and for a type that has no empty value. */
function withoutBlank(
  define: Define,
  env: Environment,
  setting: AnySetting,
  path: string,
): AnySetting {
  if (!isBlank(setting.source) || takesBlank(setting)) return setting;
  const filled = viewOf(env, (_, value) => (isBlank(value) ? undefined : value));
  return settingUnder(define, filled, path) ?? { ...setting, source: invalidSource };
}

export interface Resolved extends AnySetting {
  readonly path: string;
  /** The variables that the setting is read from. They are found by trying each. */
  variables(): string[];
}

/** The application's tree, with each setting replaced by what `visit` makes of it. */
export function mapSettings(
  define: Define,
  env: Environment,
  visit: (setting: Resolved) => unknown,
): unknown {
  const read = new Set<string>();
  const tree = define(
    new Proxy(env, {
      get(target, name) {
        if (typeof name === 'string') read.add(name);
        return Reflect.get(target, name) as unknown;
      },
    }),
  );
  return mapTree(tree, (given, path) => {
    const setting = withoutBlank(define, env, given, path);
    const feedsIt = (variable: string): boolean => {
      const marked = viewOf(env, (name, value) => {
        if (name === variable) return MARK;
        return isBlank(value) ? undefined : value;
      });
      return String(settingUnder(define, marked, path)?.source).includes(MARK);
    };
    const variables = (): string[] =>
      [...read].filter(
        (name) => (setting.source === invalidSource || env[name]?.trim()) && feedsIt(name),
      );
    return visit({ ...setting, path, variables });
  });
}

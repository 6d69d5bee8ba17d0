// Loads the user's workflows and activities.
import { createRequire } from 'node:module';
import { parse, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { messageOf } from '../../core/errors/causes.js';
import { SundryError } from '../../core/errors/sundry-error.js';
import { isRecord } from '../../core/values/record.js';
import { ANY_NAME } from '../../workflow/names.js';
import type { Untyped } from '../../workflow/types.js';
import { usageError } from '../command.js';

/** A module's default export if it has one, or else its named ones. */
async function load(file: string): Promise<unknown> {
  let exported: { default?: unknown };
  try {
    // As with swfp's `require`, the ending may be left out.
    const path = createRequire(import.meta.url).resolve(resolve(file));
    exported = (await import(pathToFileURL(path).href)) as typeof exported;
  } catch (cause) {
    const message = `cannot load ${file}: ${messageOf(cause).split('\n')[0]}`;
    throw new SundryError('ERR_FILE_ACCESS', message, { status: 'INVALID_ARGUMENT', cause });
  }
  // CommonJS that was compiled from an ES module has one more level.
  const main = (exported.default ?? exported) as typeof exported;
  return main.default ?? main;
}

/** A module's export of this name, if that is an object. */
function objectIn(exported: unknown, name: 'workflows' | 'activities'): object | undefined {
  const value = (Object(exported) as Record<string, unknown>)[name];
  return isRecord(value) ? value : undefined;
}

function functionsIn(file: string, exported: unknown): Untyped {
  const all = Object.entries(Object(exported) as object);
  const functions = all.filter(([, value]) => typeof value === 'function');
  if (!functions.length) throw usageError(`${file} exports no object of functions`);
  // A function's own properties say whether it is transactional.
  return Object.fromEntries(
    functions.map(([name, value]) => [name, Object.assign(value.bind(exported), value)]),
  );
}

/** A file that exports one function decides every workflow type, as it does with swfp. */
export async function loadWorkflows(file: string, name = parse(file).name): Promise<Untyped> {
  const exported = await load(file);
  if (typeof exported !== 'function') {
    return functionsIn(file, objectIn(exported, 'workflows') ?? exported);
  }
  const workflow = exported as Untyped[string];
  return { [name]: workflow, [ANY_NAME]: workflow };
}

export async function loadActivities(file: string): Promise<Untyped> {
  const exported = await load(file);
  return functionsIn(file, objectIn(exported, 'activities') ?? exported);
}

/** The activities of their own file, or else those that the workflows' file exports beside them. */
export async function loadActivitiesFor(file: string, ownFile?: string): Promise<Untyped> {
  if (ownFile !== undefined) return loadActivities(ownFile);
  const activities = objectIn(await load(file), 'activities') ?? {};
  return Object.keys(activities).length ? functionsIn(file, activities) : {};
}

/** The module's export `limits`, which the engine checks. */
export async function loadLimits(file: string): Promise<Record<string, number> | undefined> {
  const { limits } = Object(await load(file)) as { limits?: unknown };
  return isRecord(limits) ? (limits as Record<string, number>) : undefined;
}

import { readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { checkString } from '../../core/checks/check.js';
import { SundryError } from '../../core/errors/sundry-error.js';
import { readEnv } from '../../core/host/runtime.js';
import { isUrl } from '../../core/values/kind.js';
import { bestFolder, fileFault, rankFiles } from './names.js';
import { addonTarget, showTarget, type AddonTarget } from './target.js';

/** A place that was looked at in vain. */
export interface Miss {
  readonly path: string;
  readonly reason: string;
}

export function noAddon(action: string, target: AddonTarget, misses: readonly Miss[]): SundryError {
  const lines = misses.map(({ path, reason }) => `\n  ${path}: ${reason}`).join('');
  const message = `${action}: no native build fits ${showTarget(target)}${lines}`;
  return new SundryError('ERR_ADDON_NOT_FOUND', message, {
    status: 'NOT_FOUND',
    details: { target, searched: misses },
  });
}

/** The name in a folder's package.json, if it has one. */
export function packageName(folder: string): string | undefined {
  try {
    const manifest = readFileSync(join(folder, 'package.json'), 'utf8');
    // Trimming also takes a byte-order mark off.
    return (JSON.parse(manifest.trim()) as { name?: string }).name?.toString();
  } catch {
    return undefined;
  }
}

/** The package's folder, or the one that its `NAME_PREBUILD` variable names. */
function folderToSearch(action: string, given: string | URL): string {
  const isFileUrl = isUrl(given) || String(given).startsWith('file:');
  const path = isFileUrl ? fileURLToPath(given) : given;
  checkString(action, { folder: path });
  const folder = resolve(
    isFileUrl && statSync(path, { throwIfNoEntry: false })?.isFile() ? dirname(path) : path,
  );
  const name = packageName(folder)?.toUpperCase().replaceAll('-', '_');
  // A shell cannot set a variable with a scope's @ and / in its name.
  const spellings = name ? [name, name.replace('@', '').replace(/\W/g, '_')] : [];
  return resolve(spellings.map((each) => readEnv(`${each}_PREBUILD`)).find(Boolean) ?? folder);
}

function list(folder: string, misses: Miss[]): string[] {
  try {
    const names = readdirSync(folder).sort();
    if (names.length === 0) misses.push({ path: folder, reason: 'it is empty' });
    return names;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    misses.push({ path: folder, reason: code === 'ENOENT' ? 'there is no such folder' : message });
    return [];
  }
}

/** Of several builds, the one that is named as the package is. */
function ownBuild(action: string, folder: string, files: readonly string[]): string {
  const plain = (name = ''): string => name.replace(/^@.*\/|\.node$|[\W_]/g, '').toLowerCase();
  const name = plain(packageName(join(folder, '..', '..')));
  const own = files.filter((file) => plain(file) === name);
  if (own.length === 1) return own[0];
  const message = `${action}: ${folder} has several builds, ${files.join(' and ')}, and none is named as the package is. Pass loaders, or keep only one`;
  const details = { folder, files };
  throw new SundryError('ERR_ADDON_AMBIGUOUS', message, { status: 'FAILED_PRECONDITION', details });
}

/** Why a build of this machine's cannot be the one, if it cannot. */
function whyNoBuild(target: AddonTarget): string | undefined {
  if (readEnv('PREBUILDS_ONLY')) return 'skipped, because PREBUILDS_ONLY is set';
  const here = addonTarget();
  const isOurs = (['platform', 'arch', 'libc'] as const).every((key) => target[key] === here[key]);
  return isOurs ? undefined : 'skipped, because it holds builds for this machine';
}

function findBuild(
  action: string,
  folder: string,
  target: AddonTarget,
  misses: Miss[],
): string | undefined {
  const reason = whyNoBuild(target);
  if (reason) return void misses.push({ path: folder, reason });
  const names = list(folder, misses);
  const files = names.filter((name) => name.endsWith('.node'));
  if (files.length > 0) return join(folder, files[1] ? ownBuild(action, folder, files) : files[0]);
  if (names.length > 0) misses.push({ path: folder, reason: 'it has no .node file' });
}

function findPrebuild(parent: string, target: AddonTarget, misses: Miss[]): string | undefined {
  const names = list(parent, misses);
  const best = bestFolder(names, target);
  for (const name of names.filter((each) => each !== best)) {
    const reason = bestFolder([name], target)
      ? `only ${best} is searched, which fits more closely`
      : `it is not for ${target.platform}-${target.arch}`;
    misses.push({ path: join(parent, name), reason });
  }
  if (!best) return;
  const fitting = list(join(parent, best), misses).filter((file) => {
    const reason = fileFault(file, target);
    if (reason) misses.push({ path: join(parent, best, file), reason });
    return !reason;
  });
  const [file] = rankFiles(fitting, target);
  return file && join(parent, best, file);
}

export function findAddon(action: string, given: string | URL, target: AddonTarget): string {
  const folder = folderToSearch(action, given);
  const misses: Miss[] = [];
  const file =
    findBuild(action, join(folder, 'build', 'Release'), target, misses) ??
    findBuild(action, join(folder, 'build', 'Debug'), target, misses) ??
    findPrebuild(join(folder, 'prebuilds'), target, misses) ??
    findPrebuild(join(dirname(process.execPath), 'prebuilds'), target, misses);
  if (!file) throw noAddon(action, target, misses);
  return file;
}

/**
 * The path of the file that {@link loadAddon} would load. With `target`, the one for another
 * platform or runtime. When nothing fits, `ERR_ADDON_NOT_FOUND` says why each candidate lost.
 */
export function resolveAddon(folder: string | URL, target: Partial<AddonTarget> = {}): string {
  return findAddon('resolveAddon', folder, addonTarget(target));
}

import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { createRng, sample } from 'sundrykit/random';
import { loadAddon, resolveAddon } from 'sundrykit/system/addon';
import { afterEach, expect, test, vi } from 'vitest';
import { sundryError } from '../support/errors.js';
import { output, root, temporaryFolder } from '../support/processes.js';

afterEach(() => vi.unstubAllEnvs());

function packageWith(files, name = 'my-addon') {
  const folder = temporaryFolder();
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ name }));
  for (const file of files) {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    writeFileSync(join(folder, file), 'not a binary');
  }
  return folder;
}

const linux = { platform: 'linux', arch: 'x64', libc: 'glibc' };
const choose = (files, target = {}) => {
  const folder = packageWith(files);
  return relative(folder, resolveAddon(folder, { ...linux, ...target }));
};

const { modules } = process.versions;
const FOLDERS =
  'linux-x64 linux-arm64 linux-arm darwin-x64+arm64 darwin-arm64 win32-x64+ia32'.split(' ');
const FILES =
  `a node.napi node.abi${modules} node.abi1 electron.napi electron.abi${modules} node.napi.musl
  node.napi.glibc node.napi.armv8 node.napi.armv7 node.napi.uv1 node.napi.uv0 node-webkit.napi
  node.abi${modules}.musl node.napi.uv1.armv7.glibc`.split(/\s+/);
const TARGETS = [
  { npm_config_platform: 'linux', npm_config_arch: 'x64', LIBC: 'glibc' },
  { npm_config_platform: 'linux', npm_config_arch: 'x64', LIBC: 'musl' },
  { npm_config_platform: 'linux', npm_config_arch: 'arm64', LIBC: 'glibc' },
  { npm_config_platform: 'linux', npm_config_arch: 'arm', LIBC: 'glibc', ARM_VERSION: '7' },
  { npm_config_platform: 'darwin', npm_config_arch: 'arm64', LIBC: 'glibc' },
  { npm_config_platform: 'darwin', npm_config_arch: 'x64', LIBC: 'glibc', PREBUILDS_ONLY: '1' },
  { npm_config_platform: 'win32', npm_config_arch: 'ia32', LIBC: 'glibc' },
  {
    npm_config_platform: 'win32',
    npm_config_arch: 'x64',
    LIBC: 'glibc',
    ELECTRON_RUN_AS_NODE: '1',
  },
];

test.each(TARGETS)("the choice is node-gyp-build's under %j", async (env) => {
  const rng = createRng(JSON.stringify(env));
  const folders = Array.from({ length: 40 }, () => {
    // Without a runtime tag a file ties with others, and node-gyp-build's order then varies.
    const prebuilds = sample(FOLDERS, 4, { rng }).flatMap((folder) =>
      (rng.int(0, 9) ? sample(FILES.slice(1), rng.int(1, 5), { rng }) : FILES.slice(0, 1)).map(
        (file) => `prebuilds/${folder}/${file}.node`,
      ),
    );
    const builds = ['build/Release/a.node', 'build/Debug/a.node'].filter(() => rng.int(0, 9) === 0);
    return packageWith([...prebuilds, ...builds]);
  });
  const script = `const { resolve } = require('node-gyp-build');
    const choice = (folder) => { try { return resolve(folder); } catch { return null; } };
    console.log(JSON.stringify(${JSON.stringify(folders)}.map(choice)));`;
  const args = ['--input-type=commonjs', '--eval', script];
  const theirs = JSON.parse(await output(process.execPath, args, { cwd: join(root, 'test'), env }));
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  const ours = folders.map((folder) => {
    try {
      return resolveAddon(folder);
    } catch (error) {
      expect(error.code).toBe('ERR_ADDON_NOT_FOUND');
      return null;
    }
  });
  expect(ours).toEqual(theirs);
  expect(ours.filter(Boolean).length).toBeGreaterThan(5);
});

test('a universal build serves both architectures, and an exact one is preferred', () => {
  const files = ['prebuilds/darwin-x64+arm64/a.node', 'prebuilds/darwin-arm64/a.node'];
  expect(choose(files, { platform: 'darwin', arch: 'arm64' })).toBe(files[1]);
  expect(choose(files, { platform: 'darwin', arch: 'x64' })).toBe(files[0]);
});

test('for Electron a Node-API build will do, and one with an ABI must match', () => {
  const files = [`electron.abi${modules}`, 'electron.abi130', 'node.napi'].map(
    (name) => `prebuilds/linux-x64/${name}.node`,
  );
  expect(choose(files, { runtime: 'electron', abi: '130' })).toBe(files[1]);
  expect(choose(files, { runtime: 'electron' })).toBe(files[2]);
});

test("a file's name is not taken for a tag", () => {
  expect(choose(['prebuilds/linux-x64/uvwasi.node'])).toContain('uvwasi');
});

test('when nothing fits, the error says where it looked and why each candidate lost', () => {
  vi.stubEnv('LIBC', 'musl');
  const folder = packageWith([
    'build/Release/a.o',
    'prebuilds/win32-x64/a.node',
    'prebuilds/linux-x64+ia32/a.node',
    'prebuilds/linux-x64/node.napi.glibc.node',
    'prebuilds/linux-x64/node.abi1.node',
  ]);
  for (const line of [
    /fits platform=linux arch=x64 runtime=node .*libc=musl/,
    'Release: it has no .node file',
    'Debug: there is no such folder',
    'win32-x64: it is not for linux-x64',
    'linux-x64+ia32: only linux-x64 is searched',
    'node.napi.glibc.node: its libc is glibc, not musl',
    `node.abi1.node: its abi is 1, not ${modules}`,
    join(dirname(process.execPath), 'prebuilds'),
  ]) {
    expect(() => resolveAddon(folder, { ...linux, libc: 'musl' })).toThrow(
      sundryError('ERR_ADDON_NOT_FOUND', line),
    );
  }
});

test.each([
  ['my-addon', 'MY_ADDON_PREBUILD'],
  ['@us/my-addon', 'US_MY_ADDON_PREBUILD'],
])('the folder of %s is replaced by %s', (name, variable) => {
  const elsewhere = packageWith(['build/Debug/b.node']);
  vi.stubEnv(variable, elsewhere);
  expect(resolveAddon(packageWith(['build/Release/a.node'], name))).toBe(
    join(elsewhere, 'build/Debug/b.node'),
  );
});

test("the folder may be a URL, its own or a module's", () => {
  const folder = packageWith(['build/Release/a.node', 'index.js']);
  for (const url of [pathToFileURL(folder), pathToFileURL(join(folder, 'index.js')).href]) {
    expect(resolveAddon(url)).toBe(join(folder, 'build/Release/a.node'));
  }
  expect(() => resolveAddon(undefined)).toThrow(sundryError('ERR_INVALID_ARGUMENT', 'folder'));
});

test('a file that does not load is named', () => {
  expect(() => loadAddon(packageWith(['build/Release/a.node']))).toThrow(
    sundryError('ERR_ADDON_LOAD_FAILED', 'a.node does not load'),
  );
});

test("of a bundler's loaders, only the one that fits is called", () => {
  const called = [];
  const keys = ['linux-x64', 'linux-x64-musl', 'darwin-x64+arm64'];
  const loaders = Object.fromEntries(keys.map((key) => [key, () => called.push(key) && key]));
  const loadOn = (...values) => {
    ['npm_config_platform', 'npm_config_arch', 'LIBC'].forEach((name, i) =>
      vi.stubEnv(name, values[i]),
    );
    return loadAddon('.', () => loaders);
  };
  const loaded = [
    loadOn('linux', 'x64', 'glibc'),
    loadOn('linux', 'x64', 'musl'),
    loadOn('darwin', 'arm64'),
  ];
  expect([loaded, called]).toEqual([keys, keys]);
  expect(() => loadOn('win32', 'x64')).toThrow(
    sundryError('ERR_ADDON_NOT_FOUND', /platform=win32[^]*darwin-x64\+arm64/),
  );
});

test("of several builds the package's own is taken, and none for another platform", () => {
  const builds = ['build/Release/a_test.node', 'build/Release/validation.node'];
  const folder = packageWith(builds, '@my/validation');
  expect(relative(folder, resolveAddon(folder))).toBe(builds[1]);
  expect(() => resolveAddon(packageWith(builds))).toThrow(
    sundryError('ERR_ADDON_AMBIGUOUS', 'a_test.node and validation.node'),
  );
  expect(() => resolveAddon(folder, { platform: 'aix', arch: 'ppc64' })).toThrow(
    sundryError('ERR_ADDON_NOT_FOUND'),
  );
});

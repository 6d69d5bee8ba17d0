import fc from 'fast-check';
import satisfies from 'semver/functions/satisfies.js';
import { checkRequirements } from 'sundrykit/system';
import { expect, test } from 'vitest';
import { sundryError } from '../support/errors.js';

const GiB = 1024 * 1024 * 1024;
const blank = { runtime: {}, os: {}, cpu: {}, memory: {}, skipped: [] };
const MACHINES = {
  blank,
  server: {
    runtime: { name: 'node', version: '20.9.0' },
    os: { platform: 'linux', version: '22.04' },
    architecture: 'x64',
    libc: { family: 'glibc', version: '2.35' },
    cpu: { cores: 16, features: ['avx2', 'sse4_2'] },
    memory: { total: 64 * GiB },
    container: { cgroupVersion: 2, memoryLimit: 2 * GiB, cpuLimit: 1.5 },
    storage: { total: 100 * GiB, available: GiB },
    gpus: [
      { model: 'Small', memory: GiB },
      { model: 'Large', memory: 8 * GiB },
    ],
    wasm: ['simd'],
  },
  phone: {
    runtime: { name: 'browser', browser: 'chromium', version: '120' },
    os: { platform: 'android' },
    cpu: { cores: 8 },
    memory: { roughTotal: 4 * GiB },
    gpus: [{ model: 'Mali', isSoftware: false }],
    displays: [{ width: 1080, height: 2400 }],
    videoDecoders: { h264: { supported: true }, av1: { supported: false } },
  },
  virtual: {
    ...blank,
    memory: { roughTotal: 8 * GiB },
    gpus: [{ model: 'SwiftShader', isSoftware: true }],
  },
};

test.each([
  ['server', { runtime: { node: '20.10' } }, 'missed', 'needs node 20.10, has node 20.9.0'],
  ['server', { runtime: { deno: true, node: '20.9' } }, 'met', 'needs deno or node 20.9'],
  ['server', { os: { win32: '10', darwin: true } }, 'missed', 'has linux 22.04'],
  ['server', { libc: { glibc: '2.4' } }, 'met', 'has glibc 2.35'],
  ['server', { architecture: ['arm64'] }, 'missed', 'needs arm64, has x64'],
  ['server', { cores: 2 }, 'missed', "has 1.5 (the container's limit)"],
  ['server', { memory: 4 * GiB }, 'missed', "needs 4 GiB, has 2 GiB (the container's limit)"],
  ['server', { memory: 2 * GiB }, 'met', 'has 2 GiB'],
  ['server', { storage: GiB / 2 }, 'met', 'needs 512 MiB, has 1 GiB'],
  ['server', { cpuFeatures: ['AVX2', 'SSE4.2'] }, 'met', 'has all'],
  ['server', { cpuFeatures: ['avx2', 'avx512f'] }, 'missed', 'has no avx512f'],
  ['server', { wasm: ['simd', 'gc'] }, 'missed', 'has no gc'],
  ['server', { gpuMemory: 4 * GiB }, 'met', 'Large with 8 GiB'],
  ['server', { gpuMemory: 9 * GiB }, 'missed', 'needs a GPU with 9 GiB'],
  ['server', { display: { width: 1, height: 1 } }, 'unknown', 'cannot be known'],
  ['phone', { runtime: { chromium: '121', browser: true } }, 'missed', 'has chromium 120'],
  ['phone', { runtime: { browser: true } }, 'met', 'needs browser'],
  ['phone', { os: { android: '12' } }, 'unknown', 'has android of unknown version'],
  ['phone', { libc: { glibc: '2.28' } }, 'met', 'on Linux'],
  ['phone', { memory: 3 * GiB }, 'met', 'has roughly 4 GiB'],
  ['phone', { memory: 4 * GiB }, 'unknown', 'has roughly 4 GiB'],
  ['phone', { memory: 8 * GiB }, 'missed', 'has roughly 4 GiB'],
  ['phone', { gpuMemory: 0 }, 'met', 'needs a GPU, has Mali'],
  ['phone', { gpuMemory: GiB }, 'unknown', 'has Mali'],
  ['phone', { display: { width: 1920, height: 1080 } }, 'met', 'has 1080×2400'],
  ['phone', { display: { width: 2560, height: 1440 } }, 'missed', 'needs 2560×1440'],
  ['phone', { videoDecoders: ['h264', 'av1'] }, 'missed', 'has no av1'],
  ['virtual', { memory: 32 * GiB }, 'unknown', 'has roughly 8 GiB'],
  ['virtual', { gpuMemory: 0 }, 'missed', 'has SwiftShader'],
  ['blank', { os: { linux: true } }, 'unknown', 'cannot be known'],
  ['blank', { cores: 1 }, 'unknown', 'cannot be known'],
  ['blank', { cpuFeatures: ['avx'] }, 'unknown', 'cannot be known'],
])('%s and %j: %s', (name, requirements, verdict, reason) => {
  expect(checkRequirements(MACHINES[name], requirements)).toEqual({
    ...{ met: [], missed: [], unknown: [] },
    verdict,
    [verdict]: [
      { requirement: Object.keys(requirements)[0], reason: expect.stringContaining(reason) },
    ],
  });
});

test('a miss outweighs an unknown, which outweighs the rest', () => {
  const verdictOn = (requirements) => checkRequirements(MACHINES.phone, requirements).verdict;
  expect(verdictOn({ cores: undefined })).toBe('met');
  expect(verdictOn({ cores: 2, storage: 1 })).toBe('unknown');
  expect(verdictOn({ cores: 99, storage: 1 })).toBe('missed');
});

test.each([
  [blank, { ram: 1 }, 'must be one of os'],
  [blank, { memory: '8GB' }, 'got "8GB"'],
  [blank, { os: ['linux'] }, 'versions by name'],
  [blank, { runtime: { node: 20 } }, 'node must be a string'],
  [blank, { wasm: 'simd' }, 'an array'],
  [Promise.resolve(blank), {}, 'what inspectSystem resolves with'],
])('%# a mistake is refused, not taken as met', (info, requirements, message) => {
  expect(() => checkRequirements(info, requirements)).toThrow(
    sundryError('ERR_INVALID_ARGUMENT', message),
  );
});

test.each([
  ['<20', 'missed'],
  ['>=18 <20', 'missed'],
  ['^18', 'missed'],
  ['18.x || 22.x', 'missed'],
  ['>=20 <23', 'met'],
  ['18 - 20', 'met'],
  ['18', 'met'],
])('Node 20.9.0 against %s is %s', (node, verdict) => {
  expect(checkRequirements(MACHINES.server, { runtime: { node } }).verdict).toBe(verdict);
});

test("a range may have a system's leading zeros", () => {
  expect(checkRequirements(MACHINES.server, { os: { linux: '>=22.04 <24.04' } }).verdict).toBe(
    'met',
  );
});

test.each([
  [{ runtime: { node: 'lts' } }, '"lts"'],
  [{ runtime: { deno: '18 or 20' } }, 'a range such as'],
  [{ wasm: ['smid'] }, '"smid"'],
  [{ runtime: { nodejs: '18' } }, '"nodejs"'],
  [{ os: { Linux: true } }, '"Linux"'],
  [{ architecture: ['x86_64'] }, 'x64'],
])('%j is refused, and not missed', (requirements, message) => {
  expect(() => checkRequirements(MACHINES.server, requirements)).toThrow(
    sundryError('ERR_INVALID_ARGUMENT', message),
  );
});

test("ranges give semver's verdicts", () => {
  const parts = (minLength) => fc.array(fc.nat(2), { minLength, maxLength: 3 });
  const partial = fc
    .tuple(parts(1), fc.boolean())
    .map(([all, isOpen]) => [...all, ...(isOpen && all.length < 3 ? ['x'] : [])].join('.'));
  const operator = fc.constantFrom('<', '<=', '>', '>= ', '=', '~', '^');
  const comparator = fc.tuple(operator, partial).map((pair) => pair.join(''));
  const joined = (item, joint) =>
    fc.array(item, { minLength: 1, maxLength: 2 }).map((all) => all.join(joint));
  const span = fc.tuple(partial, partial).map((ends) => ends.join(' - '));
  fc.assert(
    fc.property(joined(fc.oneof(joined(comparator, ' '), span), ' || '), parts(3), (node, all) => {
      const version = all.join('.');
      const info = { ...blank, runtime: { name: 'node', version } };
      const { verdict } = checkRequirements(info, { runtime: { node } });
      expect(verdict).toBe(satisfies(version, node) ? 'met' : 'missed');
    }),
    { seed: 29, numRuns: 5000 },
  );
});

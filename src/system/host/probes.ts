import type * as Os from 'node:os';
import { builtinModule, hostProcess } from '../../core/host/runtime.js';
import type { Findings, Probes } from '../probe.js';
import { osModule, readFile } from './access.js';
import { containerLimits } from './cgroup.js';
import { deviceProbes } from './devices.js';
import { listDisks, storageAt } from './disks.js';
import { libcInfo } from './libc.js';
import { distribution, linuxCpu } from './machine.js';
import { describeInterfaces } from './network.js';

/** Deno, Bun and Electron also give a version of Node, so that comes last. */
const RUNTIMES = ['electron', 'deno', 'bun', 'node'] as const;

function identity({ versions, platform, arch }: NodeJS.Process): Findings {
  const name = RUNTIMES.find((runtime) => versions[runtime]);
  return {
    runtime: { name, version: name && versions[name] },
    os: { platform },
    architecture: arch,
  };
}

function release(platform: string): Findings {
  const os = osModule('osRelease');
  const kernel = os.release();
  return {
    os: platform === 'win32' ? { name: os.version(), version: kernel, kernel } : { kernel },
  };
}

function memory(): Findings {
  const os = osModule('systemMemoryInfo');
  return { memory: { total: os.totalmem(), available: os.freemem() } };
}

/** The probes of Node, Deno, Bun and Electron. Each needs one permission, so none takes another with it. */
export function hostProbes(
  options: Readonly<{ identifiers?: boolean; folder?: string; devices?: boolean }>,
  process = hostProcess(),
): Probes {
  const { identifiers, folder = '.', devices = true } = options;
  if (!process?.versions?.node) return {};
  const host = (): Findings => identity(process);
  const os = builtinModule<typeof Os>('node:os');
  // A sandboxed Electron page has a `process`, but none of Node's modules.
  if (!os) return { host };
  const { platform } = process;
  return {
    host,
    release: () => release(platform),
    cores: () => ({ cpu: { cores: os.availableParallelism() } }),
    cpuModel: () => ({
      cpu: {
        model: osModule('cpus')
          .cpus()[0]
          ?.model.replace(/^unknown$/, '')
          .trim(),
      },
    }),
    memory,
    storage: async () => ({ storage: await storageAt(folder) }),
    disks: async () => ({ disks: await listDisks(platform) }),
    network: () => ({
      network: describeInterfaces(osModule('networkInterfaces').networkInterfaces(), identifiers),
    }),
    ...(platform !== 'win32' && { distribution: () => ({ os: distribution(readFile, platform) }) }),
    ...(platform === 'linux' && {
      cpuFeatures: () => ({ cpu: linuxCpu(readFile) }),
      libc: () => ({ libc: libcInfo(readFile) }),
      container: () => ({ container: containerLimits(readFile) }),
    }),
    ...(devices && deviceProbes(platform, identifiers)),
  };
}

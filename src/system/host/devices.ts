// What only the optional systeminformation can tell on a server. It starts the system's own tools.
import type * as SystemInformation from 'systeminformation';
import { peerError } from '../../core/host/optional-peer.js';
import type { Probes } from '../probe.js';
import { demand } from './access.js';
import { featureNames } from './machine.js';

const MEBIBYTE = 0x100000;

/** An empty list may only mean that lspci or xrandr is not installed. */
const ifAny = <T>(list: T[]): T[] | undefined => (list.length > 0 ? list : undefined);

async function load(name: string): Promise<typeof SystemInformation> {
  // It reads any variable and file, and starts programs.
  for (const permission of ['run', 'env', 'read', 'sys']) demand({ name: permission });
  try {
    // Not a literal, so that a bundler for browsers leaves it alone.
    return await import(/* webpackIgnore: true */ /* @vite-ignore */ name);
  } catch (cause) {
    throw peerError(cause, { name, neededFor: 'This probe' });
  }
}

export function deviceProbes(platform: string, identifiers = false): Probes {
  const peer = (): Promise<typeof SystemInformation> => load('systeminformation');
  const onRequest = (serial: string | null): string | undefined =>
    (identifiers && serial) || undefined;
  return {
    gpus: async () => ({
      gpus: ifAny(await (await peer()).gpu())?.map(({ vendor, model, vram, vramDynamic }) => ({
        vendor,
        model,
        memory: vram && !vramDynamic ? vram * MEBIBYTE : undefined,
      })),
    }),
    displays: async () => ({
      displays: ifAny(await (await peer()).displays())?.map((display) => ({
        width: display.currentResX || display.resolutionX || undefined,
        height: display.currentResY || display.resolutionY || undefined,
        refreshRate: display.currentRefreshRate || undefined,
        model: display.model,
        serial: onRequest(display.serial),
      })),
    }),
    batteries: async () => ({
      batteries: (await (await peer()).battery()).map(({ percent, isCharging, serial }) => ({
        percent: percent ?? undefined,
        isCharging,
        serial: onRequest(serial),
      })),
    }),
    ...(platform !== 'linux' && {
      cpuFeatures: async () => ({
        cpu: { features: featureNames(await (await peer()).cpuFlags()) },
      }),
    }),
  };
}

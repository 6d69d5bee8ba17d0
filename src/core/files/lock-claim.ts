// For server entries only: this file imports Node's modules.
// A claim is a file named PID_STAMP_ID_HOST. Release 0.1.0 wrote 8 random hex digits as the ID. It
// reads today's too, which add where the owner runs and whether the kernel holds a lock for it.
import { closeSync, openSync, statfsSync, statSync } from 'node:fs';
import { hostname } from 'node:os';
import { dirname } from 'node:path';
import { mayBeRunning, processPlace, processStamp } from '../host/process-identity.js';
import { tryKernelLock } from './kernel-lock.js';

/** The milliseconds that an owner who cannot be asked may go without renewing its claim. */
export const LEASE = 30_000;

const CLAIM = /^(\d+)_([\da-f-]*)_([\da-f]+)_(.*)$/;
const ID = /^.{8}(?<kernel>.{8})(?<pids>.{8})(?<held>[01])$/;

/** ext4, XFS, Btrfs, ZFS, F2FS, tmpfs and overlayfs, which only one kernel can have mounted. */
const LOCAL_FILE_SYSTEMS = [
  0xef53, 0x58465342, 0x9123683e, 0x2fc12fc1, 0xf2f52010, 0x01021994, 0x794c7630,
];

export interface Claim {
  readonly pid: number;
  readonly stamp: string;
  readonly id: string;
  readonly host: string;
}

/**
 * `running` and `ended` are certain. A `leased` claim ends unless it is renewed, and one that is
 * `unknown` was made by release 0.1.0 on another host, and stays until somebody deletes it.
 */
export type OwnerState = 'running' | 'ended' | 'leased' | 'unknown';

export const ownHost = (): string => encodeURIComponent(hostname());

export function ownClaimName(random: string, isHeldByKernel: boolean): string {
  const { kernel, pids } = processPlace();
  const id = `${random}${kernel}${pids ?? '00000000'}${isHeldByKernel ? 1 : 0}`;
  return [process.pid, processStamp(process.pid) ?? '', id, ownHost()].join('_');
}

export function readClaimName(name: string): Claim | undefined {
  const [, pid, stamp, id, host] = CLAIM.exec(name) ?? [];
  return pid === undefined ? undefined : { pid: Number(pid), stamp, id, host };
}

function isKernelLocked(path: string): boolean | undefined {
  const fd = openSync(path, 'r');
  try {
    const isFree = tryKernelLock(fd, 'shared');
    return isFree === undefined ? undefined : !isFree;
  } finally {
    closeSync(fd);
  }
}

/** `now` is by the file system's clock, which is the one that dates the renewals. */
export function ownerState(claim: Claim, { path, now }: { path: string; now: number }): OwnerState {
  const byPid = (): OwnerState => (mayBeRunning(claim.pid, claim.stamp) ? 'running' : 'ended');
  const owner = ID.exec(claim.id)?.groups;
  if (!owner) return claim.host === ownHost() ? byPid() : 'unknown';

  const here = processPlace();
  const sharesKernel = owner.kernel === here.kernel;
  if (sharesKernel && owner.pids === here.pids) return byPid();
  const isLocked = owner.held === '1' ? isKernelLocked(path) : undefined;
  if (isLocked) return 'running';
  // Only within one kernel does a free lock prove a death: a network's locks may be local.
  if (sharesKernel && isLocked === false) return 'ended';
  const isLocal = LOCAL_FILE_SYSTEMS.includes(statfsSync(dirname(path)).type);
  if (!sharesKernel && isLocal && here.isBootKnown && claim.stamp) return 'ended';
  return now - statSync(path).mtimeMs > LEASE ? 'ended' : 'leased';
}

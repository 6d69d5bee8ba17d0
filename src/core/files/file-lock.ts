// For server entries only: this file imports Node's modules.
import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { SundryError } from '../errors/sundry-error.js';
import { mayBeRunning, processStamp } from '../host/process-identity.js';
import { secureHex } from '../values/bytes.js';

const CLAIM = /^(\d+)_([\da-f-]*)_[\da-f]+_(.*)$/;

/**
 * Makes this caller the only user of something on disk, and gives the function that ends that.
 * Each contender puts a claim in `folder` and then looks for others, so two can never both win.
 * The claim of a process that has died is passed over. One from another host cannot be checked.
 */
export function takeLock(
  folder: string,
  { action, what }: { action: string; what: string },
): () => void {
  const host = encodeURIComponent(hostname());
  const own = [process.pid, processStamp(process.pid) ?? '', secureHex(4), host].join('_');
  const remove = (claim: string): void => rmSync(join(folder, claim), { force: true });
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, own), '');

  for (const claim of readdirSync(folder)) {
    const [, pid, stamp, claimHost] = CLAIM.exec(claim) ?? [];
    if (claim === own || pid === undefined) continue;
    if (claimHost === host && !mayBeRunning(Number(pid), stamp)) {
      remove(claim);
      continue;
    }
    remove(own);
    const elsewhere = ` on ${claimHost}; if that has ended, delete ${join(folder, claim)}`;
    const message = `${action}: ${what} is in use by process ${pid}${claimHost === host ? '' : elsewhere}`;
    throw new SundryError('ERR_LOCKED', message, {
      status: 'FAILED_PRECONDITION',
      details: { pid: Number(pid) },
    });
  }
  return () => remove(own);
}

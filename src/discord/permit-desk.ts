import type { Address } from '../cluster/peer.js';
import type { RestOutcome, RestPermits } from './gate-requests.js';
import type { OwnChannel } from './protocol.js';
import type { EndTurn } from './turns.js';

/** A report that has not come by then never will: its cluster has given the request up. */
const REPORT_WITHIN = 120_000;

type Report = (outcome: RestOutcome) => void;

/**
 * The manager's side of the shared limits: it hands out permits and takes their reports.
 * It gives the function that takes back the permits of a cluster that has died.
 */
export function servePermits(
  { ipc, events }: OwnChannel,
  gates: { identify(shardId: number, signal: AbortSignal): Promise<EndTurn>; rest: RestPermits },
): (clusterId: number) => void {
  const open = new Map<number, { holder: Address; close: Report }>();
  let lastPermit = 0;

  function issue(holder: Address, report: Report): number {
    const permit = ++lastPermit;
    const timer = setTimeout(() => open.delete(permit), REPORT_WITHIN).unref();
    const close: Report = (outcome) => {
      clearTimeout(timer);
      open.delete(permit);
      report(outcome);
    };
    open.set(permit, { holder, close });
    return permit;
  }

  ipc.handle('sundrykit:identify', async (shardId, { from, signal }) =>
    issue(from, await gates.identify(shardId, signal)),
  );
  ipc.handle('sundrykit:rest', async (request, { from, signal }) =>
    issue(from, await gates.rest(request, signal)),
  );
  events.on('sundrykit:done', ({ permit, outcome }) => open.get(permit)?.close(outcome));
  return (clusterId) => {
    for (const { holder, close } of open.values()) if (holder === clusterId) close({});
  };
}

import { parentPort } from 'node:worker_threads';
import { mayBeRunning } from '../core/host/process-identity.js';
import { sharedState } from '../core/host/runtime.js';
import { noop } from '../promise/thenable.js';
import { timeout } from '../promise/timeout.js';
import { startTimer } from '../promise/timer.js';
import { Runner } from './calls/runner.js';
import { CleanupTasks } from './cleanup-tasks.js';
import { clusterError } from './errors.js';
import { ClusterEvents } from './events.js';
import { Ipc } from './ipc.js';
import { Link } from './link.js';
import { sdkLog } from './logging.js';
import { Peer } from './peer.js';
import { SharedStore } from './store.js';
import { TICKET_VARIABLE, type Ticket } from './ticket.js';
import { processPost, threadPost } from './values/wire.js';

/** @internal A member's one connection to its manager. It ends the member when told to, or orphaned. */
export class Connection {
  readonly ticket: Ticket;
  readonly link: Link;
  readonly ipc: Ipc<unknown>;
  readonly store: SharedStore;
  readonly events: ClusterEvents<unknown>;
  readonly tasks = new CleanupTasks();
  /** The SDK's own tasks, which release what the user's tasks may still need. */
  readonly lastTasks = new CleanupTasks();
  readonly peer: Peer;
  readonly #runner: Runner;
  /** Work other than calls that may finish before the member ends. */
  readonly #held = new Set<Promise<unknown>>();
  #isChosen: boolean;
  #ending: Promise<void> | undefined;

  constructor(ticket: Ticket) {
    const port = ticket.mode === 'worker' ? parentPort : null;
    this.ticket = ticket;
    this.#isChosen = ticket.isActive;
    let onSent: () => void = noop;
    this.link = new Link(
      port ? threadPost(port) : processPost((message) => process.send!(message, onSent)),
    );
    this.#runner = new Runner(this.link, ticket, (send, then) => {
      onSent = then;
      send();
      onSent = noop;
    });
    const peer = (this.peer = new Peer(this.link, Number(ticket.requestTimeout)));
    Object.assign(this.link.operations, {
      ping: noop,
      size: (_: unknown, size: number) => void (peer.size = size),
      stop: () => void this.end(),
      active: (_: unknown, isActive: boolean) => void (this.#isChosen = isActive),
    });
    peer.size = ticket.size;
    this.ipc = new Ipc(peer, ticket.id);
    this.store = new SharedStore(peer);
    this.events = new ClusterEvents(peer);

    (port ?? process).on('message', (message: unknown) => this.link.receive(message));
    if (!port) {
      process.once('disconnect', () => this.#orphan());
      if (!process.connected) setImmediate(() => this.#orphan());
    }
    this.link.notify('join', [this.#runner.cell]);
  }

  get isActive(): boolean {
    return this.#isChosen && !this.#ending;
  }

  /** Lets some work finish, within `stopTimeout`, before the member ends. The promise must not reject. */
  hold(work: Promise<unknown>): void {
    this.#held.add(work);
    void work.then(() => this.#held.delete(work));
  }

  end(): Promise<void> {
    return (this.#ending ??= this.#end());
  }

  #orphan(): void {
    sdkLog('warn', 'the manager has ended, so this member exits', { member: this.ticket.id });
    const closed = clusterError('ERR_CLOSED', 'The manager has ended');
    this.link.close(closed);
    this.#runner.abortAll(closed);
    void this.end();
  }

  async #end(): Promise<void> {
    const stopTimeout = Number(this.ticket.stopTimeout);
    this.link.notify('leave');
    const begun = Promise.all([this.#runner.finish(), ...(this.link.isOpen ? this.#held : [])]);
    await timeout(begun, stopTimeout).catch(noop);
    startTimer(stopTimeout, () => process.exit(1));
    const allOk = await this.tasks.run(sdkLog);
    await this.lastTasks.run(sdkLog);
    await this.link.drain();
    // Once this is answered, everything sent before it has left.
    await this.link.call('ping', [], { action: 'exit' }).catch(noop);
    process.exit(allOk ? 0 : 1);
  }
}

/** A member's own children inherit its environment, so the ticket alone proves nothing. */
function findTicket(): Ticket | undefined {
  const text = process.env[TICKET_VARIABLE];
  const ticket = text ? (JSON.parse(text) as Ticket) : undefined;
  if (!ticket) return undefined;
  const { mode, managerPid, managerStamp, holderPid = process.pid } = ticket;
  if (mode === 'worker') return parentPort && process.pid === managerPid ? ticket : undefined;
  if (!process.send || holderPid !== process.pid) return undefined;
  // A member whose manager has died has another parent, and must not take itself for the manager.
  if (process.ppid !== managerPid && mayBeRunning(managerPid, managerStamp)) return undefined;
  process.env[TICKET_VARIABLE] = JSON.stringify({ ...ticket, holderPid });
  return ticket;
}

/** Whether a manager started this process or thread, so that one file can be both. */
export function isClusterMember(): boolean {
  return findTicket() !== undefined;
}

/** @internal */
export function connect(action: string): Connection {
  return sharedState('clusterConnection', () => {
    const ticket = findTicket();
    if (ticket) return new Connection(ticket);
    const message = `${action}: no running manager started this file; run the manager's file instead`;
    throw clusterError('ERR_NOT_A_MEMBER', message);
  });
}

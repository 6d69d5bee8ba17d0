import { messageOf } from '../core/errors/causes.js';
import type { SundryError } from '../core/errors/sundry-error.js';
import type { Environment } from '../core/host/runtime.js';
import { deferred } from '../promise/deferred.js';
import { markHandled, noop } from '../promise/thenable.js';
import { startTimer } from '../promise/timer.js';
import { startChild, type Child, type Ending } from './child.js';
import { clusterError } from './errors.js';
import { untilFrozen } from './heartbeat.js';
import { Link } from './link.js';
import type { MemberExit } from './member.js';
import type { Settings } from './settings.js';

export type Verdict = Pick<MemberExit, 'reason'> & {
  readonly what: string;
  readonly cause?: unknown;
};

export interface Launch {
  readonly id: number;
  readonly env: Environment;
  /** Whether an earlier start has crashed, so that this one is asked why. */
  readonly reportsCrash: boolean;
  /** Resolves when the queue needs nothing more of it. */
  untilDrained(): Promise<unknown>;
  /** Called when it no longer takes calls. */
  changed(): void;
}

/** One life of a member: a process or thread from its start to its end. */
export class Instance {
  readonly child: Child;
  readonly link: Link;
  /** The names that it has handlers for. */
  readonly handlers = new Set<string>();
  /** Rejects if it ends first. */
  readonly ready: Promise<void>;
  readonly ended: Promise<MemberExit>;
  /** Whether it listens to the channel yet. */
  hasJoined = false;
  /** What a thread shares with the manager, to settle which of them has a call. */
  cell: Int32Array | undefined;
  /** Whether it has been told to stop, and takes the calls that were made before that. */
  isFinishing = false;
  readonly #launch: Launch;
  readonly #settings: Settings;
  readonly #life = new AbortController();
  #verdict: Verdict | undefined;
  #isLeaving = false;
  #stopping: Promise<unknown> | undefined;

  constructor(settings: Settings, launch: Launch) {
    const { spawnTimeout } = settings;
    const ready = deferred();
    this.#launch = launch;
    this.#settings = settings;
    this.child = startChild(settings, launch.env, launch.reportsCrash);
    this.link = new Link(this.child.post);
    this.child.worker.on('message', (message) => this.link.receive(message));

    const stopSpawnTimer = startTimer(spawnTimeout, () =>
      this.kill({ reason: 'timeout', what: `was not ready within ${spawnTimeout} ms` }),
    );
    Object.assign(this.link.operations, {
      join: (_: unknown, cell: Int32Array | undefined) => this.#join(cell),
      leave: () => this.#leave(),
      ready() {
        stopSpawnTimer();
        ready.resolve();
      },
      fail: (_: unknown, cause: Error) => {
        this.#verdict ??= { reason: 'fatal', what: `gave up: ${cause.message}`, cause };
        void this.stop();
      },
    });
    this.ready = markHandled(ready.promise);
    this.ended = this.child.ended.then((ending) => {
      const exit = this.#exitOf(ending);
      stopSpawnTimer();
      this.#isLeaving = true;
      this.isFinishing = false;
      this.#life.abort();
      this.link.close(exit.error);
      ready.reject(exit.error);
      return exit;
    });
  }

  /** Whether it can be given work. */
  get isUsable(): boolean {
    return !this.#verdict && !this.#isLeaving;
  }

  /** Lets it answer its requests and clean up, and kills it if that takes too long. */
  async stop(why?: string, { takesWaitingCalls = false } = {}): Promise<void> {
    this.isFinishing ||= takesWaitingCalls && this.isUsable;
    this.#verdict ??= { reason: 'stopped', what: why ? `was stopped: ${why}` : 'was stopped' };
    if (!this.#stopping) {
      const grace = this.hasJoined ? this.#settings.stopTimeout : 0;
      this.#stopping = this.ended.finally(startTimer(grace, this.child.kill));
      void this.drain().then(() => {
        this.isFinishing = false;
        this.link.notify('stop');
      });
    }
    await this.#stopping;
  }

  /** Resolves when no caller waits for it. */
  drain(): Promise<unknown> {
    return this.#launch.untilDrained();
  }

  /** Its link stays open until it has ended, since its last message may say that a call has begun. */
  kill(verdict: Verdict): void {
    this.#verdict ??= verdict;
    this.#life.abort();
    this.#leave();
    this.child.kill();
  }

  #leave(): void {
    this.#isLeaving = true;
    this.isFinishing = false;
    this.#launch.changed();
  }

  #join(cell: Int32Array | undefined): void {
    this.cell = cell;
    const { heartbeat } = this.#settings;
    this.hasJoined = true;
    if (!heartbeat.enabled) return;
    const what = `missed ${heartbeat.maxMissedHeartbeats} heartbeats`;
    untilFrozen(this.link, heartbeat, this.#life.signal).then(
      () => this.kill({ reason: 'frozen', what }),
      noop,
    );
  }

  #exitOf({ code, signal, cause }: Ending): MemberExit {
    const how = signal ? `was ended by ${signal}` : `exited with code ${code}`;
    const what = cause === undefined ? how : `${how}: ${messageOf(cause)}`;
    this.#verdict ??= { reason: 'exited', what, cause };
    return { reason: this.#verdict.reason, code, signal, error: this.#errorOf(this.#verdict) };
  }

  #errorOf({ reason, what, cause }: Verdict): SundryError {
    return clusterError('ERR_MEMBER_DIED', `Member ${this.#launch.id} ${what}`, {
      details: { clusterId: this.#launch.id, reason },
      ...(cause !== undefined && { cause }),
    });
  }
}

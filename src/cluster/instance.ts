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

type Verdict = Pick<MemberExit, 'reason'> & { readonly what: string; readonly cause?: unknown };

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
  readonly #id: number;
  readonly #settings: Settings;
  readonly #life = new AbortController();
  #verdict: Verdict | undefined;
  #stopping: Promise<unknown> | undefined;

  constructor(id: number, settings: Settings, env: Environment) {
    const { spawnTimeout } = settings;
    const ready = deferred();
    this.#id = id;
    this.#settings = settings;
    this.child = startChild(settings, env);
    this.link = new Link(this.child.post);
    this.child.worker.on('message', (message) => this.link.receive(message));

    const stopSpawnTimer = startTimer(spawnTimeout, () =>
      this.#kill({ reason: 'timeout', what: `was not ready within ${spawnTimeout} ms` }),
    );
    Object.assign(this.link.operations, {
      join: () => this.#join(),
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
      this.#cutOff(exit.error);
      ready.reject(exit.error);
      return exit;
    });
  }

  /** Whether it can be given work. */
  get isUsable(): boolean {
    return !this.#verdict;
  }

  /** Lets it answer its requests and clean up, and kills it if that takes too long. */
  async stop(why?: string): Promise<void> {
    this.#verdict ??= { reason: 'stopped', what: why ? `was stopped: ${why}` : 'was stopped' };
    if (!this.#stopping) {
      const grace = this.hasJoined ? this.#settings.stopTimeout : 0;
      this.#stopping = this.ended.finally(startTimer(grace, this.child.kill));
      void this.link.drain().then(() => this.link.notify('stop'));
    }
    await this.#stopping;
  }

  #join(): void {
    const { heartbeat } = this.#settings;
    this.hasJoined = true;
    if (!heartbeat.enabled) return;
    const what = `missed ${heartbeat.maxMissedHeartbeats} heartbeats`;
    untilFrozen(this.link, heartbeat, this.#life.signal).then(
      () => this.#kill({ reason: 'frozen', what }),
      noop,
    );
  }

  #kill(verdict: Verdict): void {
    this.#verdict ??= verdict;
    this.#cutOff(this.#errorOf(verdict));
    this.child.kill();
  }

  #cutOff(error: SundryError): void {
    this.#life.abort();
    this.link.close(error);
  }

  #exitOf({ code, signal, cause }: Ending): MemberExit {
    const what = signal ? `was ended by ${signal}` : `exited with code ${code}`;
    this.#verdict ??= { reason: 'exited', what, cause };
    return { reason: this.#verdict.reason, code, signal, error: this.#errorOf(this.#verdict) };
  }

  #errorOf({ reason, what, cause }: Verdict): SundryError {
    return clusterError('ERR_MEMBER_DIED', `Member ${this.#id} ${what}`, {
      details: { clusterId: this.#id, reason },
      ...(cause !== undefined && { cause }),
    });
  }
}

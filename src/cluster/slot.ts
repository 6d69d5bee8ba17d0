import { messageOf } from '../core/errors/causes.js';
import type { SundryError } from '../core/errors/sundry-error.js';
import type { Environment } from '../core/host/runtime.js';
import { markHandled, noop } from '../promise/thenable.js';
import { startTimer } from '../promise/timer.js';
import { clusterError } from './errors.js';
import type { Instance } from './instance.js';
import type { Log } from './logging.js';
import type { Member, MemberExit, MemberState, SupervisorEvents } from './member.js';
import type { RestartOptions } from './options.js';
import type { Settings } from './settings.js';

/** What a member is told of its place. */
export interface Role {
  readonly size: number;
  readonly env: Environment;
}

/** What a slot needs of its manager. */
export interface SlotHost {
  readonly settings: Settings;
  readonly log: Log;
  /** Why nothing may be respawned any more, if that is so. */
  halted(): string | undefined;
  /** Ends a halt, whose cause has been mended if a restart succeeds. */
  resume(): void;
  isWindingDown(): boolean;
  /** Throws once the manager is closed. */
  launch(options: { isActive: boolean; reportsCrash: boolean; role?: Role }): Instance;
  changed(): void;
  emit<Name extends keyof SupervisorEvents>(name: Name, ...args: SupervisorEvents[Name]): void;
}

/** A member's place in the cluster, which one instance after another fills. */
export class Slot implements Member {
  readonly id: number;
  state: MemberState = 'queued';
  restarts = 0;
  hasBeenReady = false;
  error: SundryError | undefined;
  readonly #host: SlotHost;
  /** During a restart, the old and the new. */
  readonly #instances = new Set<Instance>();
  #current: Instance | undefined;
  #stopped: Instance | undefined;
  #deathsInARow = 0;
  #readySince = Infinity;
  #cancelRespawn: () => void = noop;
  #restarting: Promise<void> | undefined;

  constructor(id: number, host: SlotHost) {
    this.id = id;
    this.#host = host;
  }

  get pid(): number | undefined {
    return this.#current?.child.pid;
  }

  get worker(): Member['worker'] {
    return this.#current?.child.worker;
  }

  get instances(): Iterable<Instance> {
    return this.#instances;
  }

  /** The instance that takes requests now. */
  get serving(): Instance | undefined {
    return this.state === 'ready' && this.#current?.isUsable ? this.#current : undefined;
  }

  /** The instance that has been told to stop, while it takes the calls that were made before. */
  get stopping(): Instance | undefined {
    return this.#stopped?.isFinishing ? this.#stopped : undefined;
  }

  /** Whether waiting for it is in vain. */
  get isDown(): boolean {
    return this.state === 'stopped' || this.state === 'failed';
  }

  start(): Instance | undefined {
    try {
      this.#enter('starting');
      const instance = this.#launch(true);
      instance.ready.then(() => instance === this.#current && this.#becomeReady(), noop);
      return instance;
    } catch (cause) {
      this.fail(`could not be started: ${messageOf(cause)}`, cause);
      return undefined;
    }
  }

  async kill({ reason }: { reason?: string } = {}): Promise<void> {
    this.#stopped = this.serving ?? this.#stopped;
    this.#current = undefined;
    if (this.state !== 'failed') this.state = 'stopped';
    const stops = [...this.#instances].map((instance) =>
      instance.stop(reason, { takesWaitingCalls: instance === this.#stopped }),
    );
    this.#enter(this.state, this.error);
    await Promise.all(stops);
  }

  restart({ overlap = true }: RestartOptions = {}): Promise<void> {
    this.#restarting ??= (overlap && this.serving ? this.#replace() : this.#stopAndStart()).finally(
      () => (this.#restarting = undefined),
    );
    return this.#restarting;
  }

  /** Waits for a restart that is under way. Until `change` ends, a further restart just joins that. */
  async reserve(change: Promise<void>): Promise<void> {
    while (this.#restarting) await this.#restarting.catch(noop);
    this.#restarting = markHandled(change.finally(() => (this.#restarting = undefined)));
  }

  /** Restarts it, after any restart that is under way, unless that has replaced the instance. */
  async recycle(instance: Instance, options: RestartOptions): Promise<void> {
    await this.#restarting?.catch(noop);
    if (this.serving === instance && !this.#host.isWindingDown()) await this.restart(options);
  }

  /** Ends it for good, once its calls have had all of their time. */
  async retire(): Promise<void> {
    const old = this.serving;
    if (old) this.#current = undefined;
    old?.link.notify('active', [false]);
    this.#enter('stopped');
    await old?.drain();
    await this.kill({ reason: 'there are fewer members now' });
  }

  /** Starts an instance that stays in the background until `takeOver`. */
  standBy(role?: Role): Instance {
    return this.#launch(false, role);
  }

  /** Makes a ready instance the one that serves, and resolves when the old one has ended. */
  takeOver(next: Instance): Promise<void> {
    const old = this.#current;
    old?.link.notify('active', [false]);
    next.link.notify('active', [true]);
    this.#current = next;
    this.#becomeReady();
    return retire(old);
  }

  fail(what: string, cause?: unknown): void {
    const options = { details: { clusterId: this.id }, cause };
    const error = clusterError('ERR_MEMBER_FAILED', `Member ${this.id} ${what}`, options);
    this.#enter('failed', error);
    this.#host.log('error', error.message, { member: this.id });
    this.#host.emit('failed', this, error);
  }

  async #replace(): Promise<void> {
    const next = this.standBy();
    await next.ready;
    if (!next.isUsable) throw (await next.ended).error;
    await this.takeOver(next);
  }

  async #stopAndStart(): Promise<void> {
    const old = this.#current;
    this.#current = undefined;
    this.#deathsInARow = 0;
    this.#enter('starting');
    await retire(old);
    await Promise.all([...this.#instances].map((instance) => instance.ended));
    if (this.isDown) {
      throw clusterError('ERR_MEMBER_UNAVAILABLE', `restart: member ${this.id} was stopped`);
    }
    const instance = this.start();
    if (!instance) throw this.error;
    await instance.ready;
    this.#host.resume();
  }

  #launch(isActive: boolean, role?: Role): Instance {
    const reportsCrash = !this.hasBeenReady && this.#deathsInARow > 0;
    const instance = this.#host.launch({ isActive, reportsCrash, role });
    this.#instances.add(instance);
    if (isActive) this.#current = instance;
    void instance.ended.then((exit) => this.#bury(instance, exit));
    this.#host.log('debug', 'member started', { member: this.id, memberPid: instance.child.pid });
    this.#host.emit('spawn', this);
    return instance;
  }

  #becomeReady(): void {
    this.hasBeenReady = true;
    this.#readySince = performance.now();
    this.#enter('ready');
    this.#host.log('info', 'member is ready', { member: this.id });
    this.#host.emit('ready', this);
  }

  #bury(instance: Instance, exit: MemberExit): void {
    const level = exit.reason === 'stopped' ? 'info' : 'warn';
    this.#host.log(level, exit.error.message, { member: this.id });
    this.#instances.delete(instance);
    if (instance === this.#current) {
      this.#current = undefined;
      this.#respawn(exit);
    }
    this.#host.emit('exit', this, exit);
  }

  #respawn({ reason, error }: MemberExit): void {
    // Ctrl-C in a terminal ends the members along with their manager.
    if (this.#host.isWindingDown()) return this.#enter('stopped');
    const { maxRestarts, maxFalseStarts, stableAfter, backoff } = this.#host.settings;
    if (performance.now() - this.#readySince >= stableAfter) this.#deathsInARow = 0;
    this.#readySince = Infinity;
    const starts = this.#deathsInARow + 1;
    const cannotStart = !this.hasBeenReady && reason === 'exited' && starts >= maxFalseStarts;
    const refusal =
      (reason === 'fatal' && 'its failure is fatal') ||
      this.#host.halted() ||
      (starts > maxRestarts && `the limit of ${maxRestarts} respawns is reached`) ||
      (cannotStart && `it was not ready in ${starts} starts`);
    if (refusal) return this.fail(`is not respawned, as ${refusal}. ${error.message}`, error);
    this.#enter('waiting');
    this.#cancelRespawn = startTimer(backoff(++this.#deathsInARow), () => {
      this.restarts++;
      this.start();
    });
  }

  #enter(state: MemberState, error?: SundryError): void {
    this.#cancelRespawn();
    this.state = state;
    this.error = error;
    this.#host.changed();
  }
}

/** Each request in flight gets all of its own deadline before the time to stop begins. */
async function retire(instance: Instance | undefined): Promise<void> {
  await instance?.drain();
  await instance?.stop('it is being restarted');
}

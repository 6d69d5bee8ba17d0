import type { SundryError } from '../../core/errors/sundry-error.js';
import type { TypeName } from '../history.js';
import { log } from '../log.js';
import { ANY_NAME, toTypeName } from '../names.js';
import { faultOf, type Connection } from './connection.js';

type Kind = 'Activity' | 'Workflow';

/** Registers each type once. It sets no defaults, because every request states its own settings. */
export class Registry {
  readonly #connection: Connection;
  readonly #known = new Map<string, Promise<void>>();

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  async ensure(kind: Kind, type: TypeName): Promise<void> {
    if (this.#connection.options.register === false) return;
    const key = `${kind}/${type.name}/${type.version}`;
    if (!this.#known.has(key)) this.#known.set(key, this.#register(kind, type));
    try {
      await this.#known.get(key);
    } catch (error) {
      this.#known.delete(key);
      throw error;
    }
  }

  /** Registers the types of an object of workflows or activities. */
  async ensureAll(kind: Kind, functions: object): Promise<void> {
    for (const name of Object.keys(functions)) {
      const type = toTypeName(`Register${kind}Type`, name);
      if (name !== ANY_NAME && type.version !== ANY_NAME) await this.ensure(kind, type);
    }
  }

  async #register(kind: Kind, { name, version }: TypeName): Promise<void> {
    const { domain } = this.#connection.options;
    try {
      await this.#connection.call(`Register${kind}Type`, { domain, name, version });
    } catch (error) {
      if (faultOf(error) === 'TypeAlreadyExistsFault') return;
      // A role may be allowed to work with types that somebody else registers.
      if ((error as SundryError).status !== 'PERMISSION_DENIED') throw error;
      log('warn', 'Not permitted to register a type', { kind, type: name, version });
    }
  }
}

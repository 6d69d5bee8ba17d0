import type { Client } from 'pg';
import { misuse } from '../errors.js';
import type { ServerConfig } from '../settings/server-config.js';

const refusal = (problem: string): Error => misuse('ERR_CONNECTION_FAILED', problem);

/** Holds a login to `require_auth` and `channel_binding`, before any password is sent. */
export class LoginRules {
  readonly #config: ServerConfig;
  #method = 'none';
  #isBound = false;
  #hasServerProof = false;

  constructor(config: ServerConfig) {
    this.#config = config;
  }

  watch({ connection: wire, ssl }: Client): void {
    wire.on('authenticationCleartextPassword', () => (this.#method = 'password'));
    wire.on('authenticationMD5Password', () => (this.#method = 'md5'));
    wire.on('authenticationSASL', ({ mechanisms }: { mechanisms: string[] }) => {
      this.#method = 'scram-sha-256';
      this.#isBound = Boolean(ssl) && mechanisms.includes('SCRAM-SHA-256-PLUS');
    });
    wire.on('authenticationSASLFinal', () => (this.#hasServerProof = true));
  }

  /** For when the server has asked for the password. */
  release(password: string | undefined): string {
    this.#checkMethod();
    if (password) return password;
    throw refusal(
      'the server asks for a password; give it in the url, as the password option, in PGPASSWORD or in a password file',
    );
  }

  /** For when the server has let the client in, which it may do without asking. */
  checkOutcome(): void {
    this.#checkMethod();
    if (this.#method === 'scram-sha-256' && !this.#hasServerProof) {
      throw refusal('the server did not prove that it knows the password');
    }
  }

  #checkMethod(): void {
    const { loginMethods, parameters } = this.#config;
    if (!loginMethods.includes(this.#method)) {
      throw refusal(
        `the server's way of logging in is ${this.#method}, which require_auth forbids`,
      );
    }
    if (parameters.channel_binding === 'require' && !this.#isBound) {
      throw refusal('channel_binding=require needs TLS, and a server that logs in with SCRAM');
    }
  }
}

import { SundryError } from '../core/errors/sundry-error.js';
import type { Download, Downloads } from './downloads.js';
import { hasCode } from './errors.js';
import { scanFile, type Scan } from './scan.js';
import type { Settings } from './settings.js';
import type { AcquiredPackage } from './types.js';

const scans = /* @__PURE__ */ new WeakMap<Download, Scan>();

/** One pass over all the imports, and what it has found. Only what is not cached is downloaded. */
export class Walk {
  readonly files = new Map<string, string>();
  readonly rootFiles = new Set<string>();
  readonly packages = new Map<string, AcquiredPackage>();
  /** By message, since many imports may meet one fault. */
  readonly errors = new Map<string, SundryError>();
  isOverLimit = false;
  readonly #running: Promise<unknown>[] = [];
  #crash?: { error: unknown };

  constructor(
    readonly settings: Settings,
    readonly downloads: Downloads,
    private readonly controller: AbortController,
  ) {}

  get isStopped(): boolean {
    return this.controller.signal.aborted;
  }

  scan(download: Download, path: string): Scan {
    if (!scans.has(download)) {
      const text = path.endsWith('.json') ? 'export default 0' : download.text;
      scans.set(download, scanFile(this.settings.ts, text, { path: path.replace(/json$/, 'ts') }));
    }
    return scans.get(download)!;
  }

  write(path: string, text: string): void {
    if (!this.files.has(path) && this.files.size >= this.settings.maxFiles) {
      throw this.downloads.overLimit('maxFiles');
    }
    this.files.set(path, text);
  }

  /** Runs a step for an import. A failure is noted, and only a limit stops the other steps. */
  async attempt<T>(specifier: string, step: () => Promise<T>): Promise<T | undefined> {
    try {
      return this.isStopped ? undefined : await step();
    } catch (error) {
      if (!this.isStopped) this.#note(specifier, error);
      return undefined;
    }
  }

  /** Starts a step that {@link Walk.settle} waits for. */
  spawn(specifier: string, step: () => Promise<unknown>): void {
    this.#running.push(this.attempt(specifier, step));
  }

  /** Waits for the steps, and for those that they start. It throws what a callback threw. */
  async settle(): Promise<void> {
    while (this.#running.length > 0) await this.#running.pop();
    if (this.#crash) throw this.#crash.error;
  }

  #note(specifier: string, error: unknown): void {
    if (!(error instanceof SundryError)) {
      this.#crash = { error };
    } else if (!this.errors.has(error.message)) {
      this.errors.set(
        error.message,
        Object.assign(error, { details: { ...error.details, specifier } }),
      );
    }
    this.isOverLimit = hasCode(error, 'ERR_LIMIT_EXCEEDED');
    if (this.#crash || this.isOverLimit) this.controller.abort();
  }
}

/// <reference lib="esnext.disposable" preserve="true" />

/** Something that holds a resource. Close it, or declare it with `await using`. */
export interface Closable {
  /** Releases the resource. Calling it again is harmless. */
  close(): Promise<void>;
  /** The same as `close`. */
  [Symbol.asyncDispose](): Promise<void>;
}

/** The option that everything which waits accepts. */
export interface AbortOptions {
  /** Stops the work, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
}

/** How far a long job has come. */
export interface Progress {
  /** The steps finished. */
  readonly done: number;
  /** All the steps, or undefined while their number is unknown. */
  readonly total: number | undefined;
}

/** The options that every long job accepts. */
export interface ProgressOptions extends AbortOptions {
  /** Called as the work advances. */
  readonly onProgress?: (progress: Progress) => void;
}

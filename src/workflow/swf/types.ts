import type { AbortOptions, Closable } from '../../core/async/lifecycle.js';

/** Settings for the AWS SDK's client. What is absent comes from its variables and files. */
export interface AwsOptions {
  /** Such as `eu-west-1`. */
  readonly region?: string;
  /** The service's URL, in place of the region's. */
  readonly endpoint?: string;
  /** Keys, or a provider of them. */
  readonly credentials?: object;
  /** Any other setting of `SWFClient`. */
  readonly [setting: string]: unknown;
}

/** Where on SWF to work. */
export interface SwfOptions {
  /** The SWF domain, which must exist. */
  readonly domain: string;
  /** The task list to poll, or on which to start workflows. */
  readonly taskList: string;
  /** Settings for the AWS SDK. */
  readonly aws?: AwsOptions;
  /** Whether to register the workflow and activity types in use. @defaultValue true */
  readonly register?: boolean;
}

/** The options that deciders and workers share. */
export interface PollerOptions extends SwfOptions {
  /** The name in histories. @defaultValue `decider-HOST-PID` or `activity-HOST-PID` */
  readonly identity?: string;
  /** The most tasks in hand at once. @defaultValue 10 */
  readonly concurrency?: number;
  /** The most polls that are open at once. @defaultValue 2 */
  readonly pollers?: number;
  /** Hears of the errors that it carries on after. They are logged too. */
  readonly onError?: (error: unknown) => void;
}

/** A running decider or worker. */
export interface SwfPoller extends Closable {
  /** Resolves when it has drained. It rejects if SWF refuses its first poll for good. */
  readonly done: Promise<void>;
  /**
   * Drains: it opens no more polls, lets the open ones end (up to 60 s) and finishes every task.
   * An abort of the signal drops all that, and SWF times the tasks out.
   */
  close(options?: AbortOptions): Promise<void>;
}

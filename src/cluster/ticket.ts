/** The environment variable in which a member finds its ticket, as JSON. */
export const TICKET_VARIABLE = 'SUNDRYKIT_CLUSTER_MEMBER';

/** What a member is told at its start. The durations are text, as JSON has no Infinity. */
export interface Ticket {
  readonly id: number;
  readonly size: number;
  readonly mode: 'process' | 'worker';
  readonly managerPid: number;
  /** Tells the manager from a later process with its pid, where the system can. */
  readonly managerStamp?: string;
  /** The process that has found the ticket to be its own. Its children inherit it, and are no members. */
  readonly holderPid?: number;
  /** Whether each answer says how much memory the member uses. */
  readonly reportsMemory: boolean;
  /** False for a replacement, until it takes over. */
  readonly isActive: boolean;
  readonly requestTimeout: string;
  readonly stopTimeout: string;
}

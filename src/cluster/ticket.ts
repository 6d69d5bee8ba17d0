/** The environment variable in which a member finds its ticket, as JSON. */
export const TICKET_VARIABLE = 'SUNDRYKIT_CLUSTER_MEMBER';

/** What a member is told at its start. The durations are text, as JSON has no Infinity. */
export interface Ticket {
  readonly id: number;
  readonly size: number;
  readonly mode: 'process' | 'worker';
  readonly managerPid: number;
  /** False for a replacement, until it takes over. */
  readonly isActive: boolean;
  readonly requestTimeout: string;
  readonly stopTimeout: string;
}

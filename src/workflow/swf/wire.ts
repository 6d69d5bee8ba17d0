import { timeOf, type Attributes, type HistoryEvent } from '../history.js';
import { MAX_SECONDS } from '../requests.js';

const LONGEST: Readonly<Record<string, number>> = {
  executionStartToCloseTimeout: 365 * 24 * 3600,
  // No run lasts until such a timer fires.
  startToFireTimeout: MAX_SECONDS,
};

/** Durations as SWF takes them: whole seconds, and at most a year for an execution. */
export function withWholeSeconds(attributes: Attributes): Attributes {
  const entries = Object.entries(attributes).map(([key, value]: [string, unknown]) => {
    if (!key.endsWith('Timeout') || value === undefined) return [key, value];
    const longest = LONGEST[key] ?? Infinity;
    const seconds = Math.min(value === 'NONE' ? Infinity : Math.ceil(Number(value)), longest);
    return [key, seconds === Infinity ? 'NONE' : String(seconds)];
  });
  return Object.fromEntries(entries) as Attributes;
}

/** One page of a history. */
export interface Page {
  readonly events?: readonly HistoryEvent[];
  readonly nextPageToken?: string;
}

/** The SDK gives dates, where the API and the embedded engine have seconds. */
export const withPlainTime = (event: HistoryEvent): HistoryEvent => ({
  ...event,
  eventTimestamp: timeOf(event) / 1000,
});

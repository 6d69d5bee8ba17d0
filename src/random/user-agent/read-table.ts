import { checkNonNegative, invalidArgument, showValue } from '../../core/checks/check.js';
import { isPlainObject } from '../../core/values/record.js';
import { classify, foldName, type Facet } from './classify.js';

/** Frequencies by user-agent string, in groups named for a device: `{ desktop: { 'Mozilla…': 12 } }`. */
export type UserAgentTable = Readonly<Record<string, Readonly<Record<string, number>>>>;

/** A row of a table. A facet is undefined where nothing shows it. */
export interface Agent extends Readonly<Record<Facet, string | undefined>> {
  readonly text: string;
  readonly frequency: number;
  readonly group: string;
}

/** The rows that have a frequency above 0. */
export function readTable(action: string, table: UserAgentTable): Agent[] {
  const entriesOf = <T>(name: string, record: Readonly<Record<string, T>>): [string, T][] => {
    if (!isPlainObject(record)) throw invalidArgument(action, `${name} must be an object`, record);
    return Object.entries(record);
  };
  const agents = entriesOf('table', table).flatMap(([name, frequencies]) => {
    const path = `table[${showValue(name)}]`;
    const group = foldName(name);
    const device = classify('device', group);
    return entriesOf(path, frequencies).flatMap(([text, frequency]) => {
      checkNonNegative(action, { [`${path}[${showValue(text)}]`]: frequency });
      const [browser, os] = [classify('browser', text), classify('os', text)];
      return frequency > 0 ? [{ text, frequency, group, device, browser, os }] : [];
    });
  });
  if (agents.length === 0) throw invalidArgument(action, 'some frequency must be above 0', 0);
  return agents;
}

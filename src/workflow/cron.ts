// A schedule is a workflow of the engine's own, so it is stored, and fires once, as any timer does.
import { isDeepStrictEqual } from 'node:util';
import { Cron } from 'croner';
import { checkDuration, checkOneOf, checkRenamed, checkString } from '../core/checks/check.js';
import { checkOptionsObject, invalidArgument } from '../core/checks/check.js';
import { messageOf } from '../core/errors/causes.js';
import type { CronOptions } from './client-types.js';
import type { Attributes } from './history.js';
import { checkName, toTypeName } from './names.js';
import type { Schedule, Workflows } from './types.js';

export const CRON_WORKFLOW = 'sundrykit.schedule';
/** The signal that carries a schedule's new options. */
export const CRON_CHANGE = 'change';

export const cronWorkflowId = (id: string): string => `${CRON_WORKFLOW}.${id}`;

export type CronSettings = Required<CronOptions>;

/** The input of each run. It is a stored format. */
export interface CronState {
  readonly id: string;
  readonly settings: CronSettings;
  readonly due: number;
}

/** The first time after `after` that the expression names, or Infinity. */
export function nextTime({ cron, timeZone }: CronSettings, after: number): number {
  const times = new Cron(cron, { timezone: timeZone });
  // In an hour that the clocks repeat, a time can come out that has passed.
  for (let from = after; ; from += 60_000) {
    const next = times.nextRun(new Date(from))?.getTime() ?? Infinity;
    if (next > after) return next;
  }
}

export function readCronOptions(id: string, options: CronOptions): CronSettings {
  checkName('schedule', { id }, 200);
  checkOptionsObject('schedule', options, 'cron, workflow');
  checkRenamed('schedule', options, { timezone: 'timeZone', tz: 'timeZone', crontab: 'cron' });
  const { cron, workflow, input, timeZone = 'UTC', overlap = 'allow' } = options;
  const { catchUp = Infinity } = options;
  checkString('schedule', { cron, timeZone, workflow });
  toTypeName('schedule', workflow);
  checkOneOf('schedule', { overlap }, ['allow', 'skip']);
  checkDuration('schedule', { catchUp });
  try {
    new Intl.DateTimeFormat('en', { timeZone });
  } catch {
    throw invalidArgument('schedule', 'timeZone must be a zone such as Europe/Berlin', timeZone);
  }
  const settings = { cron, timeZone, workflow, input, overlap, catchUp };
  let fault;
  try {
    // The library would take a text with a colon for one date.
    if (cron.includes(':')) fault = 'it has a colon';
    else if (nextTime(settings, 0) === Infinity) fault = 'it names no time';
  } catch (error) {
    fault = messageOf(error);
  }
  if (fault) throw invalidArgument('schedule', `cron must be a cron expression (${fault})`, cron);
  return settings;
}

/** Starts the workflow once, however many times have been missed. */
function fire({ id, settings, due }: CronState, { now, childWorkflow }: Schedule): void {
  const earliest = now() - settings.catchUp;
  const time = due >= earliest ? due : nextTime(settings, earliest - 1);
  if (time > Math.max(due, now())) return;
  const stamp = new Date(time).toISOString().replace(/[-:]|\.\d+/g, '');
  // Under one id, the engine refuses the start while the last execution is open.
  const workflowId = settings.overlap === 'skip' ? id : `${id}-${stamp}`;
  void childWorkflow(settings.workflow, settings.input, { workflowId });
}

/** One run waits for one time. Its steps are in users' histories, so they must stay as they are. */
async function runSchedule(state: CronState, schedule: Schedule): Promise<void> {
  const { id, settings, due } = state;
  const { now } = schedule;
  for (;;) {
    const change = await schedule.select<string, CronSettings>([CRON_CHANGE], {
      timeout: due - now(),
    });
    const isChanged = change !== undefined && !isDeepStrictEqual(change.value, settings);
    const isDue = !change || now() >= due;
    if (isDue) fire(state, schedule);
    if (!isDue && !isChanged && schedule.historyLength < 1000) continue;
    const next = change?.value ?? settings;
    const nextDue = nextTime(next, isDue ? Math.max(due, now()) : now());
    return nextDue === Infinity
      ? undefined
      : schedule.continueAsNew({ id, settings: next, due: nextDue });
  }
}

/** The workflows that every decider has beside the program's. */
export const OWN_WORKFLOWS = { [CRON_WORKFLOW]: runSchedule };

/** Where to look for the workflow of a run that starts with these attributes. */
export const workflowsFor = ({ workflowType }: Attributes, programs: Workflows): Workflows =>
  workflowType!.name === CRON_WORKFLOW ? OWN_WORKFLOWS : programs;

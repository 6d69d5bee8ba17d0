import { checkLimit, checkOneOf, checkOptionsObject, checkString } from '../core/checks/check.js';
import { CLOSED_STATUSES, type EngineBackend, type ListFilter } from './backend.js';
import type { CronSchedule, EngineClient, ListOptions } from './client-types.js';
import { createClient } from './client.js';
import { CRON_CHANGE, CRON_WORKFLOW, cronWorkflowId, nextTime, readCronOptions } from './cron.js';
import type { CronState } from './cron.js';
import { hasCode } from './errors.js';
import { attributesOf } from './history.js';
import { checkName } from './names.js';
import { splitInput } from './replay/mailbox.js';
import type { Untyped } from './types.js';
import { decodeValue } from './values.js';

const STATUSES = ['running', 'halted', ...Object.values(CLOSED_STATUSES)];

function readListOptions(options: ListOptions): ListFilter {
  checkOptionsObject('list', options, 'status');
  const { status, name, limit = Infinity, after } = options;
  const statuses = status === undefined ? undefined : [status].flat();
  for (const each of statuses ?? []) checkOneOf('list', { status: each }, STATUSES);
  if (name !== undefined) checkString('list', { name });
  if (after !== undefined) checkName('list', { after });
  checkLimit('list', { limit });
  return { statuses, name, limit, after };
}

/** The client of the embedded or the PostgreSQL engine. */
export function createEngineClient(backend: EngineBackend): EngineClient {
  const client = createClient<Untyped>(backend);

  async function scheduleOf(workflowId: string): Promise<CronSchedule> {
    const [started] = (await (await client.get(workflowId)).history()).events;
    const { input } = splitInput(attributesOf(started).input);
    const { id, settings, due } = decodeValue(input) as CronState;
    return { id, ...settings, next: new Date(due) };
  }

  return {
    ...client,
    done: backend.done,
    list: async (options = {}) => backend.list(readListOptions(options)),

    async schedule(id, options) {
      const settings = readCronOptions(id, options);
      const due = nextTime(settings, backend.now?.() ?? Date.now());
      await client.signalWithStart(CRON_WORKFLOW, { id, settings, due } satisfies CronState, {
        workflowId: cronWorkflowId(id),
        signalName: CRON_CHANGE,
        signalValue: settings,
        childPolicy: 'ABANDON',
      });
    },

    async unschedule(id) {
      checkName('unschedule', { id }, 200);
      try {
        await client.terminate(cronWorkflowId(id), 'unscheduled');
        return true;
      } catch (error) {
        if (hasCode(error, 'ERR_WORKFLOW_NOT_FOUND')) return false;
        throw error;
      }
    },

    async schedules() {
      const filter = readListOptions({ name: CRON_WORKFLOW, status: ['running', 'halted'] });
      const open = await backend.list(filter);
      return Promise.all(open.map(({ workflowId }) => scheduleOf(workflowId)));
    },
  };
}

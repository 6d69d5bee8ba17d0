import { describe } from 'vitest';
import { temporaryFolder } from '../support/processes.js';
import { useSwf } from './swf/support.js';
import { activitySuite } from './suite/activities.js';
import { compositionSuite } from './suite/composition.js';
import { determinismSuite } from './suite/determinism.js';
import { lifecycleSuite } from './suite/lifecycle.js';
import { useEngine } from './support.js';

// Each gives a client, and `deploy`, which restarts with other workflows and gives the next client.
async function embedded(workflows, activities = {}) {
  const options = { activities, journal: temporaryFolder(), sync: false, skipTime: true };
  const client = useEngine({ ...options, workflows });
  let running = client;
  async function deploy(changed) {
    await running.close();
    return (running = useEngine({ ...options, workflows: changed }));
  }
  return { client, deploy };
}

async function onSwf(workflows, activities = {}) {
  const swf = await useSwf({ pageSize: 40 });
  let decider = await swf.decider({ workflows });
  await swf.worker({ activities });
  async function deploy(changed) {
    await decider.close();
    decider = await swf.decider({ workflows: changed });
    return swf.client;
  }
  return { client: swf.client, deploy };
}

describe.each([
  ['embedded', embedded],
  ['SWF through the AWS SDK', onSwf],
])('%s', (_, open) => {
  describe('activities', () => activitySuite(open));
  describe('timers, signals and children', () => compositionSuite(open));
  describe('starting and stopping', () => lifecycleSuite(open));
  describe('replay', () => determinismSuite(open));
});

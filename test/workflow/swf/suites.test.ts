import { commonSuites } from '../engines.js';
import { useSwf } from './support.js';

commonSuites(async (workflows, activities = {}) => {
  const swf = await useSwf({ pageSize: 40 });
  let decider = await swf.decider({ workflows });
  let worker = await swf.worker({ activities });
  async function deploy(changed, tasks) {
    await Promise.all([decider.close(), tasks && worker.close()]);
    decider = await swf.decider({ workflows: changed });
    if (tasks) worker = await swf.worker({ activities: tasks });
    return swf.client;
  }
  return { client: swf.client, deploy };
});

import { temporaryFolder } from '../support/processes.js';
import { engineSuites } from './engines.js';
import { useEngine } from './support.js';

engineSuites(async (workflows, activities = {}, settings = {}) => {
  const options = { journal: temporaryFolder(), sync: false, skipTime: true, ...settings };
  const client = useEngine({ ...options, workflows, activities });
  let running = client;
  async function deploy(changed, tasks = activities) {
    await running.close();
    const startTime = running.now();
    return (running = useEngine({ ...options, workflows: changed, activities: tasks, startTime }));
  }
  return { client, deploy, advance: (ms) => running.advance(ms) };
});

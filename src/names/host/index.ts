export { openStore } from './store.js';
export { joinSwarm } from './swarm.js';

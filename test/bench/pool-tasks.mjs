// The work of pool.bench.mjs. A Supervisor runs this file, and the other pools import it.
import { ClusterMember, isClusterMember } from '../../dist/esm/cluster/index.js';

export default function echo(value) {
  return value;
}

if (isClusterMember() && process.env.ROLE === 'member')
  new ClusterMember().ipc.handle('echo', echo);

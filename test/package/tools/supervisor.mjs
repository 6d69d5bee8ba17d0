// One file that is both the manager and its member, as a bundled application is.
import { ClusterMember, Supervisor } from 'sundrykit/network/cluster';

async function manage() {
  const manager = new Supervisor(process.argv[1], { size: 1, args: ['member'] });
  await manager.spawn();
  console.log(await manager.ipc.request('square', 12));
  await manager.close();
}

if (process.argv[2] === 'member') new ClusterMember().ipc.handle('square', (n) => n * n);
else manage();

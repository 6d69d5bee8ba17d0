// A small service that uses the entries which bundlers and Jest find hardest. `sdk` maps each
// specifier to its module, however that was loaded.
const codeOf = (work) => work.then(String, (error) => error.code);

module.exports = async function useEntries(sdk) {
  const { createApi, route, validate } = sdk['sundrykit/network'];
  const { Datatype } = sdk['sundrykit/data'];
  const body = new Datatype({ t: 'object', properties: [{ n: 'seed', t: 'string' }] });
  const roll = ({ body }) => sdk['sundrykit/random'].createRng(body.seed).int(1, 1000);
  const api = createApi([route('/roll', { POST: validate({ body }, roll) })]);
  const server = await sdk['sundrykit/network/server'].serve(api, { host: '127.0.0.1', port: 0 });
  const response = await fetch(new URL('/roll', server.url), {
    method: 'POST',
    headers: { 'content-type': 'application/json', connection: 'close' },
    body: '{"seed":"tools"}',
  });
  const rolled = await response.json();
  await server.close();

  const osm = '<osm><node id="1" lat="1" lon="2"><tag k="amenity" v="cafe"/></node></osm>';
  const town = await sdk['sundrykit/network/overpass'].loadOsm(osm);
  const bounds = { minlat: 0, minlon: 0, maxlat: 3, maxlon: 3 };
  const cafes = await town.query('node[amenity=cafe]', { bounds }).toArray();

  const engine = sdk['sundrykit/promise/workflow'].createWorkflowEngine({
    workflows: { double: (input, schedule) => schedule.activity('double', input) },
    activities: { double: (n) => n * 2 },
  });
  const doubled = await engine.run('double', 21);
  await engine.close();

  const { createDb } = sdk['sundrykit/db'];
  const aws = { endpoint: 'http://127.0.0.1:1' };
  const swf = sdk['sundrykit/promise/swf'].createSwfClient({ domain: 'a', taskList: 'b', aws });
  const { NameNode } = sdk['sundrykit/network/names'];
  return {
    rolled,
    cafes: cafes.length,
    doubled,
    raw: String(sdk['sundrykit/network/nano'].parseNano('0.000000000000000000000000000007')),
    withoutPeers: [
      await codeOf(createDb({ embedded: true }).query('SELECT 1')),
      await codeOf(swf.get('c')),
      await codeOf(new NameNode({ swarm: { bootstrap: [] } }).ready()),
    ],
  };
};

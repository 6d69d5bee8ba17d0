import { deepStrictEqual, ok } from 'node:assert';
import { type as ark } from 'arktype';
import avro from 'avsc';
import { Packr, pack, unpack } from 'msgpackr';
import Type from 'typebox';
import { Compile } from 'typebox/compile';
import { z } from 'zod';
import { createRng } from '../../dist/esm/core/index.js';
import { Datatype } from '../../dist/esm/data/index.js';
import { compare } from './compare.mjs';
import { received, times } from './inputs.mjs';

const rng = createRng('data');

/** Each library gets a loop of its own, so that the engine can inline its call as in a program. */
let loops = 0;
const loop = (count, values, job) =>
  new Function(
    'values',
    'job',
    `return () => {
      const latest = [];
      for (let i = 0; i < ${count}; i++) latest[i % 8] = job(values[i % values.length]);
      return latest;
    } // ${loops++}`,
  )(values, job);

const records = received(
  times(1000, (id) => ({
    id: 1000 + id,
    name: `Customer ${rng.int(1, 9999)}`,
    active: id % 2 === 0,
    score: rng.float(),
    tags: times(rng.int(1, 3), (k) => `tag${k}`),
    address: {
      street: `${rng.int(1, 200)} High Street`,
      city: id % 4 ? 'Leeds' : 'Zürich',
      zip: rng.int(1000, 99_999),
    },
  })),
);
const type = new Datatype({
  t: 'object',
  properties: [
    { n: 'id', t: 'int32' },
    { n: 'name', t: 'string' },
    { n: 'active', t: 'boolean' },
    { n: 'score', t: 'number' },
    { n: 'tags', t: 'array', type: { t: 'string' } },
    {
      n: 'address',
      t: 'object',
      properties: [
        { n: 'street', t: 'string' },
        { n: 'city', t: 'string' },
        { n: 'zip', t: 'int32' },
      ],
    },
  ],
});

const int32 = Type.Integer({ minimum: -(2 ** 31), maximum: 2 ** 31 - 1 });
const typebox = Compile(
  Type.Object({
    id: int32,
    name: Type.String(),
    active: Type.Boolean(),
    score: Type.Number(),
    tags: Type.Array(Type.String()),
    address: Type.Object({ street: Type.String(), city: Type.String(), zip: int32 }),
  }),
);
const arkInt32 = '-2147483648 <= number.integer <= 2147483647';
const arktype = ark({
  id: arkInt32,
  name: 'string',
  active: 'boolean',
  score: 'number',
  tags: 'string[]',
  address: { street: 'string', city: 'string', zip: arkInt32 },
});

async function validating(name, values, ours, theirTypeBox, theirArkType) {
  await compare(name, {
    target: 1,
    ours: loop(500_000, values, (value) => ours.validate(value)),
    peers: {
      TypeBox: loop(500_000, values, (value) => theirTypeBox.Check(value)),
      ArkType: loop(500_000, values, (value) => theirArkType.allows(value)),
    },
  });
}

const mixed = received(records.map((record, i) => (i % 10 ? record : { ...record, tags: [1] })));
await validating('validate a nested record', mixed, type, typebox, arktype);
await validating(
  'validate a small record',
  received(
    records.map(({ name, score, active }, i) => ({ name: i % 10 ? name : 1, score, active })),
  ),
  type.pick('name', 'score', 'active'),
  Compile(Type.Object({ name: Type.String(), score: Type.Number(), active: Type.Boolean() })),
  arktype.pick('name', 'score', 'active'),
);

const zod = z.object({
  id: z.int32(),
  name: z.string(),
  active: z.boolean(),
  score: z.number(),
  tags: z.array(z.string()),
  address: z.object({ street: z.string(), city: z.string(), zip: z.int32() }),
});
await compare('convert a nested record from JSON', {
  target: 5,
  ours: loop(100_000, records, (record) => type.convert(record)),
  peers: { Zod: loop(100_000, records, (record) => zod.parse(record)) },
});

const query = new Datatype({
  t: 'object',
  properties: [
    { n: 'search', t: 'string', minLength: 1 },
    { n: 'page', t: 'integer', min: 1 },
    { n: 'below', t: 'number' },
    { n: 'active', t: 'boolean' },
    { n: 'size', t: 'integer', max: 100, default: 20 },
  ],
});
const zodQuery = z.object({
  search: z.string().min(1),
  page: z.coerce.number().int().min(1),
  below: z.coerce.number(),
  active: z.stringbool(),
  size: z.coerce.number().int().max(100).default(20),
});
const queries = received(
  records.map(({ name, id, score, active }) => {
    return { search: name, page: `${id}`, below: (score * 100).toFixed(2), active: `${active}` };
  }),
);
await compare('convert a row of text, with a default', {
  target: 5,
  ours: loop(100_000, queries, (row) => query.convert(row)),
  peers: { Zod: loop(100_000, queries, (row) => zodQuery.parse(row)) },
});

const avsc = avro.Type.forValue(records[0], {
  valueHook: (value) =>
    typeof value === 'number' && value < 1 ? avro.Type.forSchema('double') : undefined,
});
const shared = new Packr({ structures: [] });
/** Results are dropped, as messages are. When they are kept, V8 pretenures them in some runs. */
const roundTrips = (trip) => loop(20_000, records, trip);
await compare('encode and decode', {
  target: 1.2,
  agree: (ours, theirs) => deepStrictEqual(ours, received(theirs)),
  ours: roundTrips((record) => type.fromBinary(type.toBinary(record))),
  peers: {
    avsc: roundTrips((record) => avsc.fromBuffer(avsc.toBuffer(record))),
    msgpackr: roundTrips((record) => unpack(pack(record))),
    'msgpackr with shared structures': roundTrips((record) => shared.unpack(shared.pack(record))),
  },
});

const target = new Uint8Array(1024);
await compare('encode into a buffer and decode', {
  target: 1.8,
  agree: (ours, theirs) => deepStrictEqual(ours, received(theirs)),
  ours: roundTrips((record) => {
    type.writeBinary(record, target);
    return type.readBinary(target).value;
  }),
  peers: { avsc: roundTrips((record) => avsc.fromBuffer(avsc.toBuffer(record))) },
});

const size = (encode) => records.reduce((sum, record) => sum + encode(record).length, 0) / 1000;
const sizes = {
  ours: size((record) => type.toBinary(record)),
  avsc: size((record) => avsc.toBuffer(record)),
  msgpackr: size(pack),
  'msgpackr with shared structures': size((record) => shared.pack(record)),
};
console.log(
  `  bytes a record: ${Object.entries(sizes)
    .map((entry) => entry.join(' '))
    .join(', ')}`,
);
ok(sizes.ours <= sizes.msgpackr);

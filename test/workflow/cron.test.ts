// The expected times follow from the IANA rules: in 2027 Berlin moves from 02:00 to 03:00 on 28 March,
// and from 03:00 back to 02:00 on 31 October, both at 01:00 UTC. As in Vixie cron, a time that is
// skipped fires at the change, and a fixed time that comes twice fires once.
import { expect, test } from 'vitest';
import { temporaryFolder } from '../support/processes.js';
import { useEngine } from './support.js';

const HOUR = 3_600_000;
const workflows = { tick() {} };
const stamps = async (engine) =>
  (await engine.list()).map(({ workflowId }) => workflowId.slice(6, 15));

test.each([
  ['0 9 * * *', '2027-03-27T00:00Z', 48, ['0327T0800', '0328T0700']],
  ['30 2 * * *', '2027-03-27T00:00Z', 72, ['0327T0130', '0328T0100', '0329T0030']],
  ['30 2 * * *', '2027-10-30T00:00Z', 72, ['1030T0030', '1031T0030', '1101T0130']],
  ['0 * * * *', '2027-03-27T23:30Z', 3, ['0328T0000', '0328T0100', '0328T0200']],
  ['0 * * * *', '2027-10-30T22:30Z', 4, ['1030T2300', '1031T0000', '1031T0100', '1031T0200']],
  ['0 0 13 * 5', '2027-04-08T00:00Z', 200, ['0408T2200', '0412T2200', '0415T2200']],
])('%s in Berlin, from %s', async (cron, start, hours, expected) => {
  const engine = useEngine({ workflows, skipTime: true, startTime: Date.parse(start) });
  await engine.schedule('s', { cron, timeZone: 'Europe/Berlin', workflow: 'tick' });
  await engine.advance(hours * HOUR);
  expect(await stamps(engine)).toEqual(expected);
});

test.each([
  [undefined, ['0101T0900']],
  [4 * HOUR, ['0105T0900']],
  [2 * HOUR, []],
])('after four days down, a catchUp of %s starts %j', async (catchUp, expected) => {
  const options = { workflows, journal: temporaryFolder(), skipTime: true };
  const schedule = { cron: '0 9 * * *', workflow: 'tick', catchUp };
  const before = useEngine({ ...options, startTime: Date.UTC(2027, 0, 1) });
  await before.schedule('s', schedule);
  await before.close();
  const after = useEngine({ ...options, startTime: Date.UTC(2027, 0, 5, 12) });
  await after.schedule('s', schedule);
  await after.advance(HOUR);
  expect(await stamps(after)).toEqual(expected);
  expect((await after.schedules())[0].next).toEqual(new Date('2027-01-06T09:00Z'));
});

import { readFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { createRng } from 'sundrykit';
import { expect, test } from 'vitest';
import { run, temporaryFolder } from '../support/processes.js';

const program = join(import.meta.dirname, 'fixtures/two-hundred-steps.mjs');

/** The workflow's arithmetic, without the engine. */
function expectedResult() {
  const mix = (step, state) => (state * 31 + step) % 1_000_003;
  let state = 7;
  for (let step = 0; step < 200; step += 4) {
    state = mix(step, state);
    state += mix(step + 1, state) + mix(step + 2, state) + mix(step + 3, state);
  }
  return state;
}

/** The steps whose completion is in a whole line of the journal, read by its documented format. */
function recordedSteps(file) {
  const lines = readFileSync(file, 'utf8').split('\n').slice(1, -1);
  const events = lines.flatMap((line) => JSON.parse(line.slice(9)).map(([, , event]) => event));
  return events
    .flatMap((event) => event.activityTaskCompletedEventAttributes ?? [])
    .map(
      ({ scheduledEventId }) => events[scheduledEventId - 1].activityTaskScheduledEventAttributes,
    )
    .map(({ input }) => JSON.parse(input).step);
}

function tearLastRecord(file, rng) {
  const bytes = readFileSync(file);
  truncateSync(file, rng.int(bytes.lastIndexOf('\n', -2) + 2, bytes.length - 2));
}

test.each([1, 2, 3, 4])('SIGKILL and torn records at the points of seed %i', async (seed) => {
  const rng = createRng(seed);
  const journal = temporaryFolder();
  const file = join(journal, 'journal.log');
  const everRun = new Set();
  let recorded = [];

  async function live(...death) {
    const { status, stdout, stderr } = await run(process.execPath, [program, journal, ...death]);
    const steps = [...stdout.matchAll(/^step (\d+)$/gm)].map(([, step]) => Number(step));
    expect(stderr).toBe('');
    expect(steps.filter((step) => recorded.includes(step))).toEqual([]);
    for (const step of steps) everRun.add(step);
    return { status, stdout };
  }

  for (let life = 0; life < 8; life++) {
    const moment = ['before', 'after', 'writing', 'deciding'][(life + seed) % 4];
    const step = life * 24 + (moment === 'deciding' ? 4 * rng.int(2, 4) : rng.int(8, 19));
    expect((await live(String(step), moment)).status).toBe('SIGKILL');
    if (life % 3 !== 2) tearLastRecord(file, rng);
    recorded = recordedSteps(file);
    expect(recorded.length).toBeGreaterThanOrEqual(step - 7);
  }
  const ending = { status: 0, stdout: expect.stringContaining(`result ${expectedResult()}\n`) };
  expect(await live()).toEqual(ending);
  expect(everRun.size).toBe(200);

  tearLastRecord(file, rng);
  recorded = recordedSteps(file);
  expect(await live()).toEqual(ending);
  expect(recordedSteps(file).sort((a, b) => a - b)).toEqual([...Array(200).keys()]);
});

// Jest runs this in a `vm` context, in which all that Node itself makes is of another realm.
/* global test, expect */
const fs = require('node:fs');
const { createLogger, findCause, SundryError } = require('sundrykit');
const { Datatype } = require('sundrykit/data');
const { createWorkflowEngine } = require('sundrykit/promise/workflow');

function missingFile() {
  try {
    fs.readFileSync('nope');
  } catch (error) {
    return error;
  }
}

test("Node's error is logged with its message and stack", () => {
  const lines = [];
  createLogger({ write: (line) => lines.push(JSON.parse(line)) }).error(missingFile());
  expect(lines[0].msg).toMatch(/^ENOENT/);
  expect(lines[0].err.stack).toContain('readFileSync');
});

test("Node's error is whole as a cause", () => {
  const error = new SundryError('ERR_X', 'x', { cause: missingFile() });
  expect(error.toJSON().cause).toMatchObject({ name: 'Error', code: 'ENOENT' });
  expect(findCause(error.cause, Error)).toBe(error.cause);
});

test("Node's date is a date", async () => {
  const { mtime } = fs.statSync('.');
  expect(new Datatype({ t: 'date' }).validate(mtime)).toBe(true);
  const engine = createWorkflowEngine({
    workflows: { when: (_, schedule) => schedule.activity('stat') },
    activities: { stat: () => mtime },
  });
  expect(await engine.run('when')).toEqual(new Date(+mtime));
  await engine.close();
});

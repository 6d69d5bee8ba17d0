import { misuse } from '../errors.js';
import type { MigrationStatus } from './options.js';
import type { RecordedMigration } from './record.js';
import { toStep, type LoadedMigration, type Step } from './source.js';

/** The migrations that were given, in their order, and then those that only the record has. */
export function statusOf(
  given: readonly LoadedMigration[],
  recorded: readonly RecordedMigration[],
): MigrationStatus[] {
  const records = new Map(recorded.map((record) => [record.id, record]));
  const lastRecorded = given.findLastIndex(({ id }) => records.has(id));
  const statuses = given.map(({ id, checksum }, i): MigrationStatus => {
    const record = records.get(id);
    records.delete(id);
    if (!record) return { id, state: i < lastRecorded ? 'out-of-order' : 'pending' };
    const { appliedAt } = record;
    if (!appliedAt) return { id, state: 'unfinished' };
    return { id, state: record.checksum === checksum ? 'applied' : 'edited', appliedAt };
  });
  for (const { id, appliedAt } of records.values()) {
    statuses.push(appliedAt ? { id, state: 'missing', appliedAt } : { id, state: 'missing' });
  }
  return statuses;
}

/** The migrations that are due. It throws unless the record and the list tell the same story. */
export function plan(
  given: readonly LoadedMigration[],
  recorded: readonly RecordedMigration[],
  retryUnfinished: boolean | undefined,
): Step[] {
  const statuses = statusOf(given, recorded);
  const refuse = (code: `ERR_${string}`, id: string, problem: string): Error =>
    misuse(code, `migrate: ${id} ${problem}`, { migration: id });

  for (const { id, state } of statuses) {
    if (state === 'edited') {
      const problem = 'was edited after it was applied; undo the edit, and add a new migration';
      throw refuse('ERR_MIGRATION_EDITED', id, problem);
    }
    if (state === 'out-of-order') {
      const problem = `is new, but comes before ${recorded.at(-1)!.id}, which has been applied; move it to the end`;
      throw refuse('ERR_MIGRATION_OUT_OF_ORDER', id, problem);
    }
    if (state === 'unfinished' && !retryUnfinished) {
      const problem =
        'has no transaction and did not finish, so part of it may be done; undo that part or make it safe to repeat, and pass retryUnfinished';
      throw refuse('ERR_MIGRATION_UNFINISHED', id, problem);
    }
  }

  const due = given.filter((_, i) => statuses[i].state !== 'applied');
  // Older code may start on a newer database, and the oldest files may be deleted. But a migration
  // must not run after one that its author did not know, which may be itself under an old name.
  const ids = new Set(given.map(({ id }) => id));
  const firstKnown = recorded.findIndex(({ id }) => ids.has(id));
  const stranger = recorded.find(({ id }, i) => i > firstKnown && !ids.has(id));
  if (stranger && due.length > 0) {
    const problem = `has been applied but is not among the migrations, so ${due[0].id} cannot follow it; was it renamed?`;
    throw refuse('ERR_MIGRATION_MISSING', stranger.id, problem);
  }
  return due.map(toStep);
}

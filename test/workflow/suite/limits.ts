import { expect, test } from 'vitest';
import { sundryError } from '../../support/errors.js';
import { until } from '../support.js';

/** An activity that holds its turn until `isEnough`, and notes the most that ran at once by group. */
export function useGauge(isEnough) {
  const [running, most] = [{}, {}];
  async function gauge(groups) {
    for (const group of groups) {
      running[group] = (running[group] ?? 0) + 1;
      most[group] = Math.max(most[group] ?? 0, running[group]);
    }
    await until(() => isEnough(most));
    await new Promise((resolve) => setTimeout(resolve, 10));
    for (const group of groups) running[group]--;
  }
  return { gauge, most };
}

const times = (count, make) => Promise.all(Array.from({ length: count }, (_, i) => make(i)));

export function limitSuite(open) {
  test('a limit by activity holds across executions, and holds up no other activity', async () => {
    const { gauge, most } = useGauge(({ mail, free }) => mail >= 2 && free >= 8);
    const main = (name, s) => times(2, () => s.activity(name, [name]));
    const { client } = await open({ main }, { mail: gauge, free: gauge }, { limits: { mail: 2 } });
    await times(8, (i) => client.run('main', i < 4 ? 'mail' : 'free'));
    expect(most).toEqual({ mail: 2, free: 8 });
  });

  test('a limit by key holds across activities, beside a limit by activity', async () => {
    const { gauge, most } = useGauge(({ ann, bob }) => ann >= 1 && bob >= 2);
    const main = (limit, s) =>
      Promise.all(
        ['debit', 'credit'].map((name) => s.activity(name, [limit.key, name], { limit })),
      );
    const limits = { debit: 2 };
    const { client } = await open({ main }, { debit: gauge, credit: gauge }, { limits });
    await times(8, (i) =>
      client.run('main', i < 4 ? { key: 'ann' } : { key: 'bob', concurrency: 2 }),
    );
    expect(most).toMatchObject({ ann: 1, bob: 2 });
    expect(most.debit).toBeLessThanOrEqual(2);
  });

  test('limits that cannot be meant are refused', async () => {
    const main = (limit, s) => s.activity('mail', 0, { limit });
    const activities = { mail() {} };
    const refused = (text) => sundryError('ERR_INVALID_ARGUMENT', text);
    await expect(open({}, activities, { limits: { male: 1 } })).rejects.toEqual(refused('"male"'));
    await expect(open({}, activities, { limits: { mail: 0 } })).rejects.toEqual(
      refused('limits.mail'),
    );
    const { client } = await open({ main }, activities);
    await expect(client.run('main', 5)).rejects.toEqual(refused('limit.key'));
    await expect(client.run('main', { key: 'a', concurrency: 0 })).rejects.toEqual(
      refused('limit.'),
    );
  });
}

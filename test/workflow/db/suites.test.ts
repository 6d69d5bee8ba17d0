import { describe } from 'vitest';
import { engineSuites } from '../engines.js';
import { newSchema, skipShortTimers, stopAtOnce } from './support.js';
import { useEmbeddedDb, usePostgres, usePostgresEngine } from './support.js';

describe.each([
  ['PostgreSQL', usePostgres],
  ['an embedded database', useEmbeddedDb],
])('on %s', (_, usePlace) => {
  const place = usePlace();
  engineSuites(async (workflows, activities = {}, settings = {}) => {
    const options = { db: place.db, schema: newSchema(), ...settings };
    const client = await usePostgresEngine({ ...options, workflows, activities });
    const advance = await skipShortTimers(options.db, options.schema);
    let running = client;
    async function deploy(changed, tasks = activities) {
      await stopAtOnce(running);
      running = await usePostgresEngine({ ...options, workflows: changed, activities: tasks });
      return running;
    }
    return { client, deploy, advance };
  });
});

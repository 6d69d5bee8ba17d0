import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Validator } from '@seriousme/openapi-schema-validator';
import axe from 'axe-core';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { launchChromium } from '../support/browser.js';
import { startPostgres } from '../support/postgres.mjs';
import { root, temporaryFolder } from '../support/processes.js';

let browser;
beforeAll(async () => void (browser = await launchChromium()));
afterAll(() => browser.close());

async function startService(env) {
  const child = spawn(process.execPath, [join(root, 'docs/examples/notes-service/main.mjs')], {
    cwd: temporaryFolder(),
    env: { ...process.env, DATABASE_URL: '', PORT: '0', ...env },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  const exited = once(child, 'exit');
  let output = '';
  const url = await new Promise<string>((resolve, reject) => {
    exited.then(() => reject(new Error(`The service ended:\n${output}`)));
    child.stdout.on('data', (text) => {
      const found = /Notes are at (\S+)/.exec((output += text));
      if (found) resolve(found[1]);
    });
  });
  const stop = async () => (
    child.kill('SIGTERM'),
    [(await exited)[0], output.includes('"level":50')]
  );
  return { url, stop };
}

const shown = (page, selector) =>
  expect.poll(() => page.locator(selector).allTextContents(), { timeout: 30_000 });

async function enter(page, button, name, password = 'correct horse') {
  await page.getByLabel('Name').fill(name);
  await page.getByLabel('Password').fill(password);
  await page.getByRole('button', { name: button }).click();
}

async function open(url, context = undefined) {
  const page = await (context ?? (await browser.newContext())).newPage();
  await page.goto(url);
  return page;
}

test('on embedded PostgreSQL, a user signs up, uploads, pages and sees news at once', async () => {
  const { url, stop } = await startService({});
  const page = await open(url);
  await enter(page, 'Sign up', 'Zoë');
  await page.getByLabel('Note').fill('<b>first</b>');
  const otherTab = await open(url, page.context());
  const buffer = Buffer.from([0, 255, 13, 10]);
  await page
    .getByLabel('File')
    .setInputFiles({ name: 'Отчёт 1.html', mimeType: 'text/html', buffer });
  await page.getByRole('button', { name: 'Add' }).click();
  for (const tab of [page, otherTab]) await shown(tab, 'li').toEqual(['<b>first</b>Отчёт 1.html']);
  expect(await page.evaluate('document.cookie')).toBe('');

  const [download] = await Promise.all([otherTab.waitForEvent('download'), otherTab.click('li a')]);
  expect([download.suggestedFilename(), readFileSync(await download.path())]).toEqual([
    'Отчёт 1.html',
    buffer,
  ]);

  // With the file input left empty.
  await page.getByLabel('Note').fill('plain');
  await page.getByRole('button', { name: 'Add' }).click();
  await shown(page, 'li:first-child').toEqual(['plain']);
  for (let n = 3; n <= 12; n++)
    await page.request.post(`${url}/api/notes`, { form: { text: `${n}` } });
  await page.reload();
  await shown(page, 'li').toHaveLength(10);
  await page.click('#older');
  await shown(page, 'li').toHaveLength(12);
  expect(await page.isHidden('#older')).toBe(true);
  await page.evaluate(axe.source);
  expect((await page.evaluate('axe.run()')).violations).toEqual([]);

  const stranger = await open(url);
  await enter(stranger, 'Sign up', 'Zoë');
  await shown(stranger, '#problem').toEqual(['That name is taken']);
  await enter(stranger, 'Sign in', 'Zoë', 'wrong horse');
  await shown(stranger, '#problem').toEqual(['The name or the password is wrong']);
  const answer = await stranger.request.post(`${url}/api/users`, {
    data: { name: 'Eve', password: 'correct horse' },
  });
  expect([answer.status(), await answer.json()]).toEqual([201, { name: 'Eve' }]);
  expect((await stranger.request.get(`${url}/api/notes/1/file`)).status()).toBe(404);

  await page.click('#leave');
  await shown(page, '#problem').toEqual(['Sign in first']);
  const description = await (await fetch(`${url}/openapi.json`)).json();
  expect(Object.keys(description.paths)).toHaveLength(5);
  expect(await new Validator().validate(description)).toEqual({ valid: true });
  expect(await stop()).toEqual([0, false]);
});

test('on a server, two processes share logins and news, and a page outlives a restart', async () => {
  const postgres = await startPostgres();
  onTestFinished(() => postgres.close());
  const env = { DATABASE_URL: postgres.url };
  const [first, second] = await Promise.all([startService(env), startService(env)]);
  const page = await open(first.url);
  await enter(page, 'Sign up', 'Ada');
  await page.locator('#desk').waitFor();
  const addThroughSecond = (text) =>
    page.request.post(`${second.url}/api/notes`, { form: { text } });
  await addThroughSecond('before');
  await shown(page, 'li').toEqual(['before']);

  expect(await first.stop()).toEqual([0, false]);
  await addThroughSecond('meanwhile');
  const again = await startService({ ...env, PORT: new URL(first.url).port });
  await shown(page, 'li').toEqual(['meanwhile', 'before']);
  await Promise.all([again.stop(), second.stop()]);
});

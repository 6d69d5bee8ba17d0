import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { describeShared, sharedBytes } from '../../support/shared.js';
import { orderXml, orderXsd, xmllint } from '../xsd/support.js';
import { at, axeFindings, focusedPath, press, shownErrors, useBrowser } from './support.js';

const { open, visit } = useBrowser();
const drawnPaths = (page) =>
  page
    .locator('[data-path]')
    .evaluateAll((all) => all.map(({ dataset }) => dataset.path.replace('/Order/', '')));

async function openTailored(tailoring, xml?) {
  const page = await open(orderXsd);
  if (xml)
    await page.evaluate((xml) => document.querySelector('sundry-form').api.loadXml(xml), xml);
  await page.evaluate(
    (tailoring) => void (document.querySelector('sundry-form').tailoring = tailoring),
    tailoring,
  );
  return page;
}

test('fields are hidden, ordered, labelled and locked, and the document stays as it is', async () => {
  const page = await openTailored(
    {
      fields: {
        '/Order': { order: ['Buyer', 'Placed'] },
        Buyer: { readOnly: true },
        '**/Name': { label: 'Firm' },
        ...Object.fromEntries(
          ['Urgent', 'ShipTo', 'Line', 'Note', '#any'].map((path) => [path, { hidden: true }]),
        ),
      },
    },
    orderXml,
  );
  expect(await drawnPaths(page)).toEqual([
    'Buyer',
    'Buyer/Name',
    'Buyer/(Email)',
    'Buyer/Email',
    'Placed',
    'Reference',
  ]);
  expect([
    await page.getByLabel('Firm').isEditable(),
    await at(page, '(Email)').isEnabled(),
  ]).toEqual([false, false]);
  expect(await page.evaluate('editor.api.toXml()')).toBe(orderXml);
  expect(await axeFindings(page)).toEqual([]);
});

test('presets fill a new form and each new item, and computed values follow every change', async () => {
  const page = await openTailored({
    fields: {
      Placed: { preset: { make: 'today' } },
      'Line/Price/@Ccy': { preset: 'EUR', options: ['EUR', 'CHF'] },
      'Line/Item': { compute: { copy: 'Line/Price/@Ccy' } },
      Reference: { compute: { sum: 'Line/Price' } },
      Note: { compute: { count: 'Line' } },
    },
  });
  await page.evaluate(`editor.api.set('Line[1]/Price', '0.10')`);
  await press(page, 'Add Line');
  await at(page, 'Line[2]/Price').fill('0.2');
  await at(page, 'Line[2]/Price/@Ccy').selectOption('CHF');
  expect([
    await at(page, 'Reference').inputValue(),
    await at(page, 'Reference').isEditable(),
  ]).toEqual(['0.30', false]);
  expect(await page.evaluate('editor.api.getForm(true).Order')).toMatchObject({
    Placed: expect.stringMatching(/^\d{4}-\d\d-\d\d$/),
    Line: [{ Item: 'EUR' }, { Item: 'CHF' }],
    Note: ['2'],
  });
  await page.evaluate((xml) => document.querySelector('sundry-form').api.loadXml(xml), orderXml);
  expect(await page.evaluate('editor.api.toXml()')).toBe(orderXml);
  await press(page, 'Reset');
  expect(await page.evaluate(`editor.api.get('Line')`)).toEqual([
    { Item: 'EUR', Price: { '@Ccy': 'EUR' } },
  ]);
});

test('a control and a formula may be your own', async () => {
  const page = await open(orderXsd);
  await page.evaluate(`
    customElements.define('ref-picker', class extends HTMLElement {
      connectedCallback() {
        const button = Object.assign(document.createElement('button'), { type: 'button', textContent: 'Pick' });
        button.onclick = () => { this.value = 'R7'; this.dispatchEvent(new Event('change')); };
        this.replaceChildren(button);
      }
    });
    editor.tailoring = { fields: {
      Reference: { control: 'ref-picker' },
      Urgent: { control: 'checkbox' },
      'Buyer/Name': { control: () => Object.assign(document.createElement('input'), { type: 'search' }) },
      Note: { compute: (valuesAt) => valuesAt('Reference').concat(valuesAt('Buyer/Name')).join(' for ') },
    } };`);
  await press(page, 'Pick');
  await page.getByLabel('Urgent').check();
  await page.getByRole('searchbox').fill('Ada');
  expect(await page.evaluate('editor.api.getForm(true).Order')).toMatchObject({
    Urgent: 'true',
    Note: ['R7 for Ada'],
  });
  expect(await axeFindings(page)).toEqual([]);
});

test('a misspelt path is reported, unless the schema that has it is set at once', async () => {
  const page = await open(orderXsd);
  const messages = await page.evaluate(`(async () => {
    const messages = [];
    addEventListener('error', (event) => { messages.push(event.message); event.preventDefault(); });
    editor.tailoring = { fields: { 'Buyer/Nme': { hidden: true } } };
    await null;
    editor.tailoring = { fields: { a: { preset: 1 } } };
    editor.schema = { namespace: '', schemaElement: { name: 'r', elements: [{ name: 'a' }] } };
    await null;
    return [...messages, editor.api.get('a')];
  })()`);
  expect(messages).toEqual([expect.stringContaining('Did you mean Name?'), '1']);
});

describe('the view of what is needed', () => {
  test('has what is required or filled, and can show the rest', async () => {
    const page = await openTailored(
      { view: 'needed' },
      orderXml.replace('<Buyer>', '<Urgent>1</Urgent><Buyer>'),
    );
    expect((await drawnPaths(page)).join(' ')).toBe(
      'Reference Placed Urgent Buyer Buyer/Name Buyer/(Email) Buyer/Email Line[1] Line[1]/Item Line[1]/Price Line[1]/Price/@Ccy Line',
    );
    await page.getByLabel('Show all fields').check();
    expect(await drawnPaths(page)).toContain('ShipTo');
  });

  test('finds a field with the keyboard, and makes the way to it', async () => {
    const page = await openTailored({ view: 'needed' }, orderXml);
    for (const [query, path] of [
      ['ship phone', '/Order/ShipTo/Phone'],
      ['part item', '/Order/Line[1]/Part[1]/Item'],
    ]) {
      await page.getByLabel('Find or add a field').fill(query);
      expect(await axeFindings(page)).toEqual([]);
      await page.keyboard.press('Enter');
      expect(await focusedPath(page)).toBe(path);
      await page.keyboard.type('7');
      expect(await page.evaluate(`editor.api.get('${path}')`)).toBe('7');
    }
    expect(await page.evaluate('window.sent')).toBeUndefined();
  });
});

const EXAMPLE = '/docs/examples/xsd-editor/index.html';
const REQUIRED = ['Account holder', 'IBAN', 'BIC', 'Payee', 'IBAN', 'Amount in euros'].map(
  (name) => `${name} is required`,
);

async function save(page) {
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.keyboard.press('Enter'),
  ]);
  return readFileSync(await download.path(), 'utf8');
}

/** Types a payment into the example's empty form, and counts the Tabs from its first field to its button. */
async function typePayment(page) {
  let tabs = 0;
  const tabUntil = async (isThere) => {
    for (; tabs < 50 && !(await isThere()); tabs++) await page.keyboard.press('Tab');
  };
  const activePath = () =>
    page.evaluate(`document.activeElement.shadowRoot?.activeElement.dataset.path ?? ''`);
  await at(page, 'Dbtr/Nm').focus();
  for (const [end, text] of [
    ['Dbtr/Nm', 'Zoë Müller'],
    ['DbtrAcct/Id/IBAN', 'de89 3704 0044 0532 0130 00'],
    ['DbtrAgt/FinInstnId/BIC', 'cobadeff'],
    ['ReqdExctnDt', '12122027'],
    ['Cdtr/Nm', 'Ada'],
    ['CdtrAcct/Id/IBAN', 'GB29 NWBK 6016 1331 9268 19'],
    ['CdtrAgt/FinInstnId/BIC', 'NWBKGB2L'],
    ['InstdAmt', '1.234,56'],
    ['Ustrd[1]', 'Invoice 7'],
    ['EndToEndId', '08'],
  ]) {
    await tabUntil(async () => (await activePath()).endsWith(end));
    await page.keyboard.type(text);
  }
  await tabUntil(() => page.evaluate(`document.activeElement.textContent === 'Save XML'`));
  return tabs;
}

describe("the example's credit transfer", () => {
  test('opens with a valid sample on one screen, and is typed in few Tabs', async () => {
    const page = await visit(EXAMPLE, { locale: 'de-DE', viewport: { width: 1280, height: 900 } });
    await page.getByText('Valid', { exact: true }).waitFor();
    expect(await page.evaluate('document.documentElement.scrollHeight')).toBe(900);
    expect(await axeFindings(page)).toEqual([]);
    await press(page, 'Clear');
    await press(page, 'Save XML');
    expect(await shownErrors(page)).toEqual(REQUIRED);
    expect(await page.evaluate(`document.querySelector('sundry-form').validationMessage`)).toBe(
      'Account holder is required',
    );
    expect(await typePayment(page)).toBeLessThanOrEqual(16);
    expect(await page.getByLabel('Total in euros').inputValue()).toBe('1234,56');
    expect(await save(page)).toMatch(
      /<NbOfTxs>1<.*<CtrlSum>1234\.56<.*2027-12-12.*GB29NWBK60161331926819/s,
    );
  });

  test('a wrong check digit is told, in the dark and at phone width', async () => {
    const page = await visit(EXAMPLE, {
      colorScheme: 'dark',
      viewport: { width: 340, height: 700 },
    });
    await at(page, 'CdtrAcct/Id/IBAN').fill('GB29 NWBK 6016 1331 9268 18');
    await page.keyboard.press('Tab');
    expect(await shownErrors(page)).toEqual([
      'IBAN has a typing mistake: its check digits do not fit the rest',
    ]);
    expect([
      await axeFindings(page),
      await page.evaluate('document.documentElement.scrollWidth'),
    ]).toEqual([[], 340]);
  });
});

describeShared("the example's tailoring on the whole of pain.001.001.03", () => {
  const read = (name) => sharedBytes(`data/iso20022/pain.001.001.03/${name}`).toString();
  const schema = read('pain.001.001.03.xsd');
  const setSchema = (page) =>
    page.evaluate((schema) => void (document.querySelector('sundry-form').schema = schema), schema);

  test('xmllint accepts the sample, and a payment that is typed', async () => {
    const page = await visit(EXAMPLE, { locale: 'de-DE' });
    await at(page, 'Dbtr/Nm').focus();
    const sample = await save(page);
    await setSchema(page);
    await press(page, 'Save XML');
    expect(await shownErrors(page)).toEqual(REQUIRED);
    expect(await typePayment(page)).toBeLessThanOrEqual(16);
    expect(await xmllint(schema, [sample, await save(page)])).toEqual([true, true]);
  });

  test('a document with a second batch, which the layout would hide, is shown whole', async () => {
    const page = await visit(EXAMPLE);
    await setSchema(page);
    await page.evaluate(
      (xml) => document.querySelector('sundry-form').api.loadXml(xml),
      read('multiple-pmtinf.xml'),
    );
    expect(await at(page, 'PmtInf[2]').count()).toBe(1);
  });
});

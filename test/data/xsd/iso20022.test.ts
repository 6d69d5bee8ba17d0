import { createRng } from 'sundrykit';
import { createXsdForm, parseXsd } from 'sundrykit/data/xsd';
import { describe, expect, test } from 'vitest';
import { describeShared, sharedBytes, sharedFiles } from '../../support/shared.js';
import { mutate } from './mutate.js';
import { canonical, compareVerdicts, faults, load, xmllint } from './support.js';

const read = (path) => sharedBytes(`data/iso20022/${path}`).toString();
const schemaOf = (message) => read(`${message}/${message}.xsd`);

describeShared('ISO 20022 messages', () => {
  describe.each(sharedFiles('data/iso20022'))('%s', (message) => {
    const source = schemaOf(message);
    const schema = parseXsd(source);
    const names = sharedFiles(`data/iso20022/${message}`).filter((name) =>
      /^(?!invalid).*\.xml$/.test(name),
    );
    const samples = names.map((name) => read(`${message}/${name}`));

    test.each(names)('%s is valid, and is written back whole', async (name) => {
      const xml = read(`${message}/${name}`);
      const form = load(schema, xml);
      expect(form.errors()).toEqual([]);
      expect(await canonical(form.toXml())).toBe(await canonical(xml));
    });

    test('xmllint accepts what is written, directly and by way of JSON', async () => {
      const written = samples.flatMap((xml) => {
        const form = load(schema, xml);
        const copies = [true, false].map((omitEmpty) => {
          const copy = createXsdForm(schema);
          copy.setJsonForm(JSON.parse(JSON.stringify(form.getForm(omitEmpty))));
          expect(copy.getForm(true)).toEqual(form.getForm(true));
          return copy.toXml();
        });
        return [form.toXml(), ...copies];
      });
      expect(await xmllint(source, written)).not.toContain(false);
    });

    test("400 mutations get xmllint's verdict, and keep it when they are written back", async () => {
      const rng = createRng(`${message}${process.env.MUTATION_SEED ?? ''}`);
      const mutants = Array.from({ length: 400 }, (_, i) => {
        const once = mutate(samples[i % samples.length], rng);
        return i % 5 ? once : mutate(once, rng);
      });
      const { differences, accepted } = await compareVerdicts(source, mutants);
      expect(differences).toEqual([]);
      expect(accepted).toBeGreaterThan(40);
      expect(accepted).toBeLessThan(360);

      const form = createXsdForm(schema);
      for (const xml of mutants.slice(0, 100)) {
        form.loadXml(xml);
        const before = faults(form);
        form.loadXml(form.toXml());
        expect(faults(form)).toEqual(before);
      }
    });
  });

  test('a placeholder for a date is refused at its path', () => {
    const form = load(
      schemaOf('pain.001.001.03'),
      read('pain.001.001.03/invalid-placeholders.xml'),
    );
    const [first, ...others] = faults(form);
    expect(first).toBe('/Document/CstmrCdtTrfInitn/PmtInf[1]/ReqdExctnDt type');
    // Its two accounts and two banks are placeholders too.
    expect(others).toEqual(Array(4).fill(expect.stringMatching(/(IBAN|BIC) pattern$/)));
  });

  test('a missing statement is refused at its path', () => {
    const form = load(
      schemaOf('camt.053.001.02'),
      read('camt.053.001.02/invalid-missing-child.xml'),
    );
    expect(faults(form)).toEqual(['/Document/BkToCstmrStmt/Stmt[1] minOccurs']);
  });

  test('a payment block needs a transaction', () => {
    const form = load(schemaOf('pain.001.001.03'), read('pain.001.001.03/sepa.xml'));
    form.remove('PmtInf[1]/CdtTrfTxInf');
    expect(faults(form)).toEqual(['/Document/CstmrCdtTrfInitn/PmtInf[1]/CdtTrfTxInf[1] minOccurs']);
  });

  test('JSON and then XML patch one form', () => {
    const form = createXsdForm(parseXsd(schemaOf('pacs.008.001.08')));
    form.setJsonForm({
      FIToFICstmrCdtTrf: { GrpHdr: { MsgId: 'A', CreDtTm: '2026-01-02T03:04:05Z' } },
    });
    form.setXmlForm(`
      <Document xmlns="${form.getNamespace()}"><FIToFICstmrCdtTrf>
        <GrpHdr><MsgId>B</MsgId><NbOfTxs>1</NbOfTxs></GrpHdr>
      </FIToFICstmrCdtTrf></Document>`);
    expect(Object.entries(form.get('GrpHdr'))).toEqual([
      ['MsgId', 'B'],
      ['CreDtTm', '2026-01-02T03:04:05Z'],
      ['NbOfTxs', '1'],
    ]);
  });

  test("an IBAN's check digits are checked when asked", () => {
    const form = load(schemaOf('pain.001.001.03'), read('pain.001.001.03/sepa.xml'), {
      ibanDigits: true,
    });
    const isRight = (iban) => {
      form.set('PmtInf/DbtrAcct/Id/IBAN', iban);
      return !faults(form).includes('/Document/CstmrCdtTrfInitn/PmtInf[1]/DbtrAcct/Id/IBAN iban');
    };
    // The registry's examples, and each with two characters swapped.
    const examples = [
      'DE89370400440532013000',
      'GB29NWBK60161331926819',
      'FR1420041010050500013M02606',
    ];
    expect(examples.map(isRight)).toEqual([true, true, true]);
    expect(examples.map((iban) => isRight(iban.replace(/^(.{4})(.)(.)/, '$1$3$2')))).toEqual([
      false,
      false,
      false,
    ]);
  });

  test('counts and control sums follow the transactions, exactly', () => {
    const form = createXsdForm(parseXsd(schemaOf('pain.001.001.03')), { totals: true });
    const pay = (batch, amount) =>
      form.add(`PmtInf[${batch}]/CdtTrfTxInf`, { Amt: { InstdAmt: amount } });
    const totals = () =>
      ['GrpHdr', 'PmtInf[1]', 'PmtInf[2]'].map(
        (at) => `${form.get(`${at}/NbOfTxs`)} ${form.get(`${at}/CtrlSum`)}`,
      );
    for (const [batch, amount] of [
      [1, '0.1'],
      [1, '0.20'],
      [2, '9007199254740993.01'],
    ])
      pay(batch, amount);
    expect(totals()).toEqual(['3 9007199254740993.31', '2 0.30', '1 9007199254740993.01']);
    form.remove('PmtInf[1]/CdtTrfTxInf[1]');
    form.set('PmtInf[2]/CdtTrfTxInf[1]/Amt/InstdAmt', 5);
    expect(totals()).toEqual(['2 5.20', '1 0.20', '1 5']);
  });

  test.each([
    ['pain.001.001.03', 'multiple-pmtinf.xml'],
    ['pain.008.001.02', 'direct-debit.xml'],
    ['pacs.008.001.08', 'fedwire-variation3.xml'],
  ])('a wrong count in a loaded %s is an error until the next change', (message, name) => {
    const xml = read(`${message}/${name}`);
    const count = String(xml.match(/<(CdtTrf|DrctDbt)TxInf>/g).length);
    const form = load(schemaOf(message), xml.replace(/<NbOfTxs>\d+/, '<NbOfTxs>77'), {
      totals: true,
    });
    expect(form.errors()[0]).toMatchObject({ rule: 'total', expected: count });
    form.set('GrpHdr/MsgId', 'B');
    expect([form.get('GrpHdr/NbOfTxs'), form.errors()]).toEqual([count, []]);
  });
});

// Slow: it reads over 5,000 schemas.
import { posix } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { compileXsd, createXsdForm } from 'sundrykit/data/xsd';
import { expect, test } from 'vitest';
import { describeShared, sharedBytes } from '../../support/shared.js';

function readSet(name) {
  const {
    files,
    groups,
    locations = {},
  } = JSON.parse(gunzipSync(sharedBytes(`data/xsd/${name}.json.gz`)).toString());
  const read = (path) => files[path] && Buffer.from(files[path], 'base64');
  const compile = ({ schema }, options?) => {
    const resolve = (location) =>
      read(locations[location] ?? posix.join(posix.dirname(schema), location));
    return compileXsd(read(schema), { resolve, ...options });
  };
  return { groups, read, compile };
}

/** The result of some work, or `undefined` where it is refused. Any other error fails the test. */
function unlessRefused(work) {
  try {
    return work();
  } catch (error) {
    if (!/^ERR_(INVALID|UNSUPPORTED)_(XSD|XML|TEXT)$/.test(error.code)) throw error;
  }
}

const share = (results) => results.filter(Boolean).length / results.length;

describeShared('schemas that others wrote', () => {
  test("the W3C suite's Microsoft and Sun groups, and all of NIST's", () => {
    const { groups, read, compile } = readSet('w3c');
    const [documents, loaded, refused, refusedStrictly, nist] = [[], [], [], [], []];
    for (const group of groups) {
      const compiled = unlessRefused(() => compile(group));
      const isNist = group.name.startsWith('nist');
      if (!group.valid) {
        refused.push(!compiled);
        refusedStrictly.push(
          !compiled || !unlessRefused(() => compile(group, { strictness: 'strict' })),
        );
      } else (isNist ? nist : loaded).push(compiled);
      for (const { file, valid } of group.instances ?? []) {
        const isValid =
          compiled && unlessRefused(() => compiled.validate(read(file)))?.length === 0;
        (isNist ? nist : documents).push(isValid === valid);
        if (!compiled) continue;
        const form = createXsdForm(compiled.schema);
        const inForm = unlessRefused(() => {
          form.loadXml(read(file));
          return form.isValid();
        });
        expect(inForm ?? false, file).toBe(isValid);
      }
    }
    expect(share(documents)).toBeGreaterThan(0.99);
    expect(share(loaded)).toBeGreaterThan(0.996);
    expect(share(refused)).toBeGreaterThan(0.87);
    expect(share(refusedStrictly)).toBeGreaterThan(0.98);
    expect(share(nist)).toBe(1);
  }, 300_000);

  test("real documents get libxml2's verdict, and keep it through JSON", () => {
    const { groups, read, compile } = readSet('real');
    for (const group of groups) {
      const compiled = compile(group);
      expect(JSON.stringify(compiled.schema).length, group.name).toBeLessThan(1_000_000);
      for (const { file, libxml2 } of group.instances) {
        const [form, copy] = [compiled.createForm(), createXsdForm(compiled.schema)];
        form.loadXml(read(file));
        copy.setJsonForm(form.getForm(true));
        expect([compiled.validate(read(file)).length === 0, form.isValid()], file).toEqual([
          libxml2,
          libxml2,
        ]);
        if (!libxml2) continue;
        expect([compiled.validate(form.toXml()), compiled.validate(copy.toXml())], file).toEqual([
          [],
          [],
        ]);
        expect(copy.getForm(true), file).toEqual(form.getForm(true));
        const body = (xml) => xml.replace(/^\ufeff?\s*(<\?xml.*?\?>)?/s, '');
        expect(body(form.toXml({ keepLayout: true })), file).toBe(body(read(file).toString()));
      }
    }
  }, 120_000);
});

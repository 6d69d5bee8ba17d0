// One run of the XSD benchmark: from the import of a library to its verdict on one document.
import { createReadStream, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const [job, xsdPath, xmlPath] = process.argv.slice(2);

async function compile() {
  const { compileXsd } = await import('../../dist/esm/data/xsd/index.js');
  const resolve = (location) => readFileSync(join(dirname(xsdPath), location));
  return compileXsd(readFileSync(xsdPath), { resolve });
}

const JOBS = {
  whole: async () => (await compile()).validate(readFileSync(xmlPath)).length === 0,
  stream: async () =>
    (await (await compile()).validateStream(createReadStream(xmlPath))).length === 0,
  async libxml2() {
    const { XmlDocument, XsdValidator } = await import('libxml2-wasm');
    const { xmlRegisterFsInputProviders } = await import('libxml2-wasm/lib/nodejs.mjs');
    xmlRegisterFsInputProviders();
    const validator = XsdValidator.fromDoc(
      XmlDocument.fromBuffer(readFileSync(xsdPath), { url: xsdPath }),
    );
    // It throws if the document is not valid.
    validator.validate(XmlDocument.fromBuffer(readFileSync(xmlPath)));
    return true;
  },
};

const start = performance.now();
const isValid = await JOBS[job]();
const ms = performance.now() - start;
console.log(JSON.stringify({ isValid, ms, megabytes: process.resourceUsage().maxRSS / 1024 }));

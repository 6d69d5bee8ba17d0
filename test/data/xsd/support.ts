import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { compileXsd, createXsdForm, parseXsd } from 'sundrykit/data/xsd';
import { memoryPages, validateXML } from 'xmllint-wasm';
import { root } from '../../support/processes.js';

export const exampleFolder = join(root, 'docs/examples/xsd-editor');
export const orderXsd = readFileSync(join(exampleFolder, 'order.xsd'), 'utf8');
export const orderXml = readFileSync(join(exampleFolder, 'order.xml'), 'utf8');

export const xsd = (body, attributes = '') =>
  `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" ${attributes}>${body}</xs:schema>`;

/** A root `r` with some content. */
export const rootOf = (content) =>
  `<xs:element name="r"><xs:complexType>${content}</xs:complexType></xs:element>`;

export const XSI =
  'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:xs="http://www.w3.org/2001/XMLSchema"';
export const leaf = (name, more = '') => `<xs:element name="${name}" type="xs:int" ${more}/>`;
export const sequence = (...parts) => `<xs:sequence>${parts.join('')}</xs:sequence>`;
export const derived = (content, how, base, body = '') =>
  `<xs:${content}Content><xs:${how} base="${base}">${body}</xs:${how}></xs:${content}Content>`;

export function load(schema, xml, options?) {
  const form = createXsdForm(typeof schema === 'string' ? parseXsd(schema) : schema, options);
  form.loadXml(xml);
  return form;
}

export const faults = (form) => form.errors().map(({ path, rule }) => `${path} ${rule}`);

/** Whether xmllint accepts each document. */
export async function xmllint(schema, documents, files = {}) {
  const { rawOutput } = await validateXML({
    xml: documents.map((contents, i) => ({ fileName: `d${i}.xml`, contents })),
    schema: { fileName: 'main.xsd', contents: schema },
    preload: Object.entries(files).map(([fileName, contents]) => ({ fileName, contents })),
    maxMemoryPages: memoryPages.GiB,
  });
  const verdicts = new Map(
    [...rawOutput.matchAll(/^d(\d+)\.xml (validates|fails to)/gm)].map(([, i, word]) => [+i, word]),
  );
  if (verdicts.size !== documents.length)
    throw new Error(`No verdict: ${rawOutput.slice(0, 2000)}`);
  return documents.map((_, i) => verdicts.get(i) === 'validates');
}

/** The documents on which a form or the validator differs from xmllint, and how many it accepts. */
export async function compareVerdicts(schema, documents, files = {}) {
  const theirs = await xmllint(schema, documents, files);
  const options = { resolve: (location) => files[location] };
  const form = createXsdForm(parseXsd(schema, options));
  const compiled = compileXsd(schema, options);
  const differences = documents.flatMap((xml, i) => {
    form.loadXml(xml);
    const streamed = compiled.validate(xml);
    const agrees = form.isValid() === theirs[i] && (streamed.length === 0) === theirs[i];
    return agrees ? [] : [{ xml, ours: faults(form), streamed }];
  });
  return { differences, accepted: theirs.filter(Boolean).length };
}

/** xmllint's canonical form, which is what a signature signs. */
export async function c14n(contents) {
  const { normalized } = await validateXML({
    xml: { fileName: 'a.xml', contents },
    normalization: 'c14n',
  });
  return normalized;
}

/** The same, without the white space between tags. */
export const canonical = async (contents) => (await c14n(contents)).replace(/>\s+</g, '><');

// How saxes is set up, for data files such as OSM's. It expands only the five predefined entities,
// and fetches nothing.
import { SaxesParser, type SaxesOptions } from 'saxes';
import { invalidXml } from './syntax.js';

export { declaredXmlEncoding } from './syntax.js';

/** A parser whose `write` and `close` throw `ERR_INVALID_XML` at the first fault. */
export function createXmlParser<Options extends SaxesOptions>(
  action: string,
  options: Options,
): SaxesParser<Options> {
  const parser = new SaxesParser(options);
  parser.on('error', ({ message }) => {
    const fault = message.replace(/^\d+:\d+: |\.$/g, '');
    // Editors and templates leave blank lines before the declaration, which harm nothing.
    if (/declaration must be at the start/.test(fault)) return;
    const note = fault === 'undefined entity' ? ' (declared entities are never expanded)' : '';
    throw invalidXml(action, parser, fault + note);
  });
  return parser;
}

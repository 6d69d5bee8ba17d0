import { limitExceeded } from '../../core/checks/limit.js';
import { setOwn } from '../../core/values/record.js';
import { createXmlParser } from '../../data/xml/parser.js';
import { boxAround, cornersOf, splitBox } from '../geometry/box.js';
import { newElement, type Element, type Member } from '../model/element.js';
import { FieldReader, invalidOsm, takeRemark, type Sink } from './sink.js';

type Attributes = Record<string, string>;

const OTHER_ROOTS = new Map([
  ['osmChange', 'a list of changes, not a map'],
  ['html', 'a web page, perhaps the error page of a server'],
]);

/** Adds a child such as `<tag>` or `<nd>` to its object. */
function addChild(read: FieldReader, element: Element, name: string, fields: Attributes): void {
  if (name === 'tag') {
    if (fields.k === undefined || fields.v === undefined) read.fail('a tag must have k and v');
    setOwn((element.tags ??= {}), read.text(fields.k), read.text(fields.v));
  } else if (name === 'nd' && element.type === 'way') {
    const position = read.position(fields);
    if (position && !element.path) element.path = element.nodes?.map(() => null) ?? [];
    element.path?.push(position ?? null);
    if (fields.ref !== undefined) (element.nodes ??= []).push(read.integer('ref', fields.ref));
  } else if (name === 'member' && element.type === 'relation') {
    const [type, id] = [read.type(fields.type), read.integer('ref', fields.ref)];
    const member: Member = { type, id, role: read.text(fields.role ?? '') };
    const position = read.position(fields);
    if (position) member.path = [position];
    (element.members ??= []).push(member);
  } else if (name === 'bounds') element.bounds = read.bounds(fields);
  else if (name === 'center') element.center = read.position(fields);
}

/** Reads OSM XML as the API, editors and Overpass write it. */
export async function readXml(pieces: AsyncIterable<string>, sink: Sink): Promise<void> {
  const { action, info } = sink;
  const parser = createXmlParser(action, {});
  const read = new FieldReader((reason) => {
    throw invalidOsm(action, reason, { line: parser.line, column: parser.column });
  });
  let depth = 0;
  let element: Element | undefined;
  let text = '';
  let lastTagEnd = 0;

  /** The parser holds a value, a comment or a text whole, however long it is. */
  function checkSize(position: number): void {
    const limit = sink.maxBlockSize;
    if (position - lastTagEnd <= limit && text.length <= limit) return;
    throw limitExceeded(action, { what: 'one part of the XML', option: 'maxBlockSize', limit });
  }

  function passTag(): void {
    checkSize(parser.position);
    lastTagEnd = parser.position;
  }

  function openRoot(name: string, fields: Attributes): void {
    const kind = OTHER_ROOTS.get(name) ?? 'not OSM XML';
    if (name !== 'osm') read.fail(`the root element is <${name}>, so this is ${kind}`);
    if (fields.generator) info.generator = read.text(fields.generator);
    if (fields.timestamp) info.timestamp = read.text(fields.timestamp);
    if (fields.copyright) info.copyright = read.text(fields.copyright);
  }

  function openTopLevel(name: string, fields: Attributes): void {
    if (name === 'node' || name === 'way' || name === 'relation') {
      element = read.fill(newElement(read.type(name), read.integer('id', fields.id)), fields);
    } else if (name === 'note' || name === 'remark') {
      text = '';
      parser.on('text', (piece) => (text += piece));
    } else if (name === 'bounds') {
      const boxes = [info.bounds, read.bounds(fields)].filter((box) => box !== undefined);
      info.bounds = boxes.length > 1 ? boxAround(boxes.flatMap(splitBox).map(cornersOf)) : boxes[0];
    } else if (name === 'meta' && fields.osm_base) info.timestamp = read.text(fields.osm_base);
    else if (name === 'action') read.fail('this is an augmented diff, not a map');
  }

  parser.on('opentag', ({ name, attributes }) => {
    passTag();
    const fields = attributes as Attributes;
    if (++depth === 1) openRoot(name, fields);
    else if (depth === 2) openTopLevel(name, fields);
    else if (depth === 3 && element) addChild(read, element, name, fields);
    else if (depth === 4 && name === 'nd') {
      const member = element?.members?.at(-1);
      if (member) (member.path ??= []).push(read.position(fields) ?? null);
    } else if (depth > 32) read.fail('the elements are nested more deeply than OSM XML has them');
  });
  parser.on('closetag', ({ name }) => {
    passTag();
    if (depth-- !== 2) return;
    if (element) sink.add(element);
    else parser.off('text');
    element = undefined;
    if (name === 'note') info.copyright = read.text(text.trim());
    if (name === 'remark') takeRemark(sink, text);
  });
  let written = 0;
  for await (const piece of pieces) {
    parser.write(piece);
    checkSize((written += piece.length));
  }
  parser.close();
}

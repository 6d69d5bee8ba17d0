// The stored form of a cache. docs/overpass.md specifies it.
import { showValue } from '../../core/checks/check.js';
import { messageOf } from '../../core/errors/causes.js';
import { badInput } from '../../core/errors/common.js';
import { isRecord } from '../../core/values/record.js';
import { fromJsonElement, toJsonElement } from '../files/json-element.js';
import { FieldReader, type Fail, type Fields } from '../files/sink.js';
import { parseText } from '../filter/parse.js';
import { printFilter } from '../filter/print.js';
import { faultOfBox, type Bounds } from '../geometry/box.js';
import { keyOf, parseKey } from '../model/element.js';
import type { OsmInfo } from '../model/info.js';
import { checkProperties } from '../model/properties.js';
import type { Area, Cache, CachedObject } from './cache.js';

const FORMAT = 'sundrykit-overpass-cache';
const VERSION = 1;
const ACTION = 'restoreCache';

export function saveCache(cache: Cache, info: OsmInfo): string {
  const objects = Array.from(cache.objects, ([id, { loaded, fetched }]) => ({
    id,
    fetched,
    ...(loaded && { properties: loaded.properties, element: toJsonElement(loaded.element) }),
  }));
  const areas = Array.from(cache.areas, ({ filter, boxes, ids, complete, fetched }) => ({
    filter: printFilter(filter),
    boxes: boxes && boxes.map(({ south, west, north, east }) => [south, west, north, east]),
    ids,
    complete,
    fetched,
  }));
  return JSON.stringify({ format: FORMAT, version: VERSION, info, objects, areas });
}

const fail: Fail = (reason) => {
  throw badInput('ERR_INVALID_CACHE', `${ACTION}: ${reason}`);
};

/** Reads each item of a list, and gives a fault its path. */
function readList<T>(name: string, list: unknown, readItem: (fields: Fields) => T): T[] {
  if (!Array.isArray(list)) fail(`${name} must be a list`);
  return list.map((item, index) => {
    try {
      return readItem(isRecord(item) ? item : fail('it must be an object'));
    } catch (error) {
      fail(`${name}[${index}] is damaged: ${messageOf(error).replace(`${ACTION}: `, '')}`);
    }
  });
}

function readObject(read: FieldReader, fields: Fields): [string, CachedObject] {
  const key = keyOf(parseKey(ACTION, fields.id as string));
  const fetched = read.integer('fetched', fields.fetched);
  if (fields.element === undefined) return [key, { loaded: null, fetched }];
  const properties = fields.properties as number;
  checkProperties(ACTION, { properties });
  const element = fromJsonElement(read, fields.element);
  if (keyOf(element) !== key) fail(`its element is not ${key}`);
  return [key, { loaded: { element, properties }, fetched }];
}

function readBox(edges: unknown): Bounds {
  const [south, west, north, east] = Array.isArray(edges) ? edges : [];
  const fault =
    west > east ? 'west must not be above east' : faultOfBox({ south, west, north, east });
  return fault ? fail(fault) : { south, west, north, east };
}

function readArea(read: FieldReader, { filter, boxes, ids, complete, fetched }: Fields): Area {
  const hasBoxes = boxes === null || (Array.isArray(boxes) && boxes.length > 0);
  if (
    typeof filter !== 'string' ||
    !hasBoxes ||
    !Array.isArray(ids) ||
    typeof complete !== 'boolean'
  ) {
    fail('it must have filter, boxes, ids and complete');
  }
  return {
    filter: parseText(ACTION, filter, 2000),
    boxes: boxes === null ? null : (boxes as unknown[]).map(readBox),
    ids: ids.map((id) => keyOf(parseKey(ACTION, id))),
    complete,
    fetched: read.integer('fetched', fetched),
  };
}

/** Replaces the content of a cache, once all of the text has proved sound. */
export function restoreCache(cache: Cache, text: string): OsmInfo {
  let saved: unknown;
  try {
    saved = JSON.parse(text);
  } catch (error) {
    fail(`the cache is not JSON, and may be cut short (${messageOf(error)})`);
  }
  if (!isRecord(saved) || saved.format !== FORMAT) fail('this is not a saved Overpass cache');
  if (saved.version !== VERSION) {
    fail(
      `the cache has version ${showValue(saved.version)}, and this release reads version ${VERSION}`,
    );
  }
  const read = new FieldReader(fail);
  const objects = readList('objects', saved.objects, (fields) => readObject(read, fields));
  const areas = readList('areas', saved.areas, (fields) => readArea(read, fields));
  cache.clear();
  for (const [key, { loaded, fetched }] of objects) cache.put(key, loaded, fetched);
  for (const area of areas) cache.use(area);
  cache.trim();
  return isRecord(saved.info) ? saved.info : {};
}

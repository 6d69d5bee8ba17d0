// A tailoring's path has no indexes, and so stands for many places in a document.
import type { XsdDocument } from '../../xsd/document/document.js';
import { parsePath } from '../../xsd/document/path.js';

export const ACTION = 'tailoring';

export const withoutIndexes = (path: string): string => path.replace(/\[\d+\]/g, '');

export const isWithin = (path: string, outer: string): boolean =>
  `${path}/`.startsWith(`${outer}/`);

const keysOf = (path: string): string[] => parsePath(ACTION, path).map(({ key }) => key);

/** The whole path that a tailoring means. One that the schema does not have is refused. */
export const wholePath = (document: XsdDocument, written: string): string =>
  withoutIndexes(document.declarationAt(written, ACTION).path);

/**
 * The places that a whole path stands for. Where it runs along `near` it has the same indexes.
 * Any other repeat gives each of its items, with the empty ones that the schema requires.
 */
export function placesOf(document: XsdDocument, path: string, near = ''): string[] {
  const [root, ...keys] = keysOf(path);
  const along = parsePath(ACTION, near).slice(1);
  let places = [`/${root}`];
  let isAlong = true;
  for (const [i, key] of keys.entries()) {
    isAlong &&= along[i]?.key === key;
    const index = isAlong ? along[i].index : undefined;
    const field =
      places.length > 0 ? document.declarationAt(`${places[0]}/${key}`).field : undefined;
    places = places.flatMap((place) => {
      const next = `${place}/${key}`;
      if (index !== undefined) return `${next}[${index + 1}]`;
      if (!field || field.max === 1) return next;
      const isLast = i === keys.length - 1;
      const count = Math.max(document.nodesAt(next).length, field.min, +isLast);
      return Array.from({ length: count }, (_, n) => `${next}[${n + 1}]`);
    });
  }
  return places;
}

/** The first place that a whole path stands for within another, whether or not the document has it. */
export function firstPlaceOf(document: XsdDocument, path: string, near: string): string {
  const [root, ...keys] = keysOf(path);
  const along = parsePath(ACTION, near).slice(1);
  let place = `/${root}`;
  let isAlong = true;
  for (const [i, key] of keys.entries()) {
    isAlong &&= along[i]?.key === key;
    place += `/${key}`;
    if ((document.declarationAt(place).field?.max ?? 1) > 1)
      place += `[${((isAlong && along[i].index) || 0) + 1}]`;
  }
  return place;
}

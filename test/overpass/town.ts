import { createOverpass } from 'sundrykit/network/overpass';
import { node, relation, way } from './helpers.js';
import { startOverpass } from './overpass-server.js';

/** Node 100 + 10y + x stands at latitude y, longitude x. Every other one is a cafe. */
const grid = Array.from({ length: 100 }, (_, i) =>
  node(100 + i, Math.floor(i / 10), i % 10, {
    amenity: i % 2 ? 'bar' : 'cafe',
    name: `Place ${i}`,
  }),
);

export const TOWN = [
  ...grid,
  node(1, 5, 179.5, { amenity: 'cafe', name: 'Café Föö', cuisine: 'tea;cake' }),
  node(2, 5, -179.5, { amenity: 'cafe' }),
  way(1, [100, 199], { highway: 'primary' }),
  way(2, [111, 113]),
  way(3, [133, 113]),
  way(4, [133, 131, 111]),
  way(5, [108, 109, 119], { highway: 'path' }),
  relation(1, ['w2 outer', 'w4 outer', 'w3 outer'], { type: 'multipolygon', leisure: 'park' }),
  relation(2, ['w2 outer', 'w99 outer'], { type: 'multipolygon', natural: 'wood' }),
  relation(3, ['n100 stop', 'w1', 'w5'], { type: 'route' }),
];

export async function connect(options = {}) {
  const server = await startOverpass(TOWN);
  const osm = createOverpass({ url: server.url, gap: 0, baseDelay: 1, ...options });
  return { server, osm, requests: server.requests };
}

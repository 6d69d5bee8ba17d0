import { loadOsm } from 'sundrykit/network/overpass';

export const node = (id, lat, lon, tags?) => ({
  type: 'node',
  id,
  lat,
  lon,
  ...(tags && { tags }),
});
export const way = (id, nodes, tags?) => ({ type: 'way', id, nodes, ...(tags && { tags }) });
/** Members are written as 'w1' or 'w1 outer'. */
export const relation = (id, members, tags?) => ({
  type: 'relation',
  id,
  members: members.map((text) => {
    const [key, role = ''] = text.split(' ');
    return { type: { n: 'node', w: 'way', r: 'relation' }[key[0]], ref: +key.slice(1), role };
  }),
  ...(tags && { tags }),
});
export const box = (south, west, north, east) => ({ south, west, north, east });

export const fileOf = (elements, options?) => loadOsm(JSON.stringify({ elements }), options);
export const idsOf = async (source, filter, options?) =>
  (await source.query(filter, options).toArray()).map(({ id }) => id);

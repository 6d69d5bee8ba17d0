// OSM has no type for areas: a closed way is a park or a roundabout by its tags alone.

const words = (text: string): string[] => text.split(' ');

const ALWAYS = /* @__PURE__ */ words(
  'amenity area:highway boundary building building:part craft golf healthcare historic ' +
    'indoor landcover landuse leisure military office place public_transport ruins shop tourism water',
);
/** Keys that make an area with these values only. */
const ONLY = /* @__PURE__ */ Object.entries({
  highway: words('elevator escape platform rest_area services'),
  power: words('generator plant substation transformer'),
  railway: words('platform roundhouse station turntable'),
  waterway: words('boatyard dam dock riverbank'),
});
/** Keys that make an area with any value but these. */
const EXCEPT = /* @__PURE__ */ new Map([
  ['aeroway', words('jet_bridge parking_position runway taxilane taxiway')],
  // These say who may drive on a road.
  ['emergency', words('designated destination official permissive permit private unknown yes')],
  ['golf', words('cartpath hole path')],
  ['historic', words('citywalls')],
  ['indoor', words('wall yes')],
  ['leisure', words('slipway track')],
  ['man_made', words('cutline dyke embankment pipeline')],
  ['natural', words('arete cliff coastline ridge tree_row valley')],
]);
const KEYS = [...ALWAYS, ...EXCEPT.keys()];

/** Whether a closed way with these tags is an area. */
export function isArea(tags: Readonly<Record<string, string>>): boolean {
  if (tags.area) return tags.area !== 'no';
  return (
    KEYS.some((key) => tags[key] && tags[key] !== 'no' && !EXCEPT.get(key)?.includes(tags[key])) ||
    ONLY.some(([key, values]) => values.includes(tags[key]))
  );
}

export type { Bucket, Cluster } from './cluster/bucket.js';
export * from './cluster/cluster-by-distance.js';
export * from './cluster/cluster-by-key.js';
export * from './cluster/cluster-similar.js';
export * from './cluster/fingerprint.js';
export type { ClusterOptions } from './cluster/pacer.js';
export * from './distance/closest.js';
export * from './distance/damerau.js';
export * from './distance/jaro-winkler.js';
export * from './distance/levenshtein.js';
export type { DistanceOptions } from './distance/options.js';
export type { Distance, DistanceFunction } from './distance/resolve.js';
export type { DistanceUnit } from './distance/units.js';
export * from './encoding/bom.js';
export * from './encoding/decode.js';
export {
  detectEncoding,
  rankEncodings,
  type DetectedEncoding,
  type DetectOptions,
} from './encoding/detect.js';
export * from './encoding/encode.js';
export * from './encoding/stream.js';
export type { Keyword, Span } from './keywords/finders.js';
export * from './keywords/keyword-parser.js';
export * from './search/create-search.js';
export type { SearchKey } from './search/fields.js';
export * from './strings/accents.js';
export * from './strings/case.js';
export * from './strings/dedent.js';
export * from './strings/escape.js';
export * from './strings/natural-compare.js';
export * from './strings/slugify.js';
export * from './terminal/display-width.js';
export * from './terminal/truncate.js';
export * from './terminal/wrap.js';
export * from './zero-width/invisible.js';
export type { ZeroWidthOptions } from './zero-width/wire.js';
export * from './zero-width/zero-width.js';

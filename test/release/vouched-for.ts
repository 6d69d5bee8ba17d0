// Changed declarations that the compiler cannot compare, such as a conditional type with a new
// branch. Each is the start of the text that the comparison reports, under a comment that says why
// released programs still compile, and which test shows it.
export const VOUCHED_FOR = [
  // It has new branches for the new replies, and for generators, which were sent as `{}`.
  // test/network/types.test.ts has the released cases of these three.
  'export type CallResult<Returned>',
  // It gains `events`. Programs get a client from `createClient`, and do not write one.
  'export type Client<A',
  // Its result differs only for a handler with a schema of its answer, which is new.
  'ClientMethod: <const Path extends keyof Paths & string>(path: Path, ...options',
  // These have new branches for `nested` relations, and for the new datatypes and definitions.
  // test/data/types.test.ts has their released cases.
  'export type EntityReference<',
  'export type RelationFits<',
  'export type RelationTargets<',
  'export type Infer<D>',
  'export type InferObject<',
  'export type InferPresent<',
];

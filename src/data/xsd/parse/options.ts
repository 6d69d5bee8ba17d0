import type { Bytes } from '../../../core/values/bytes.js';
import type { XmlReadOptions } from '../../xml/options.js';

/** What an `xs:include`, `xs:import` or `xs:redefine` asks for. */
export interface XsdRequest {
  /** The `schemaLocation` as it is written. */
  readonly schemaLocation?: string;
  /** The namespace that the file must have. */
  readonly namespace: string;
  /** The location of the file that asks. It is `''` for the first file. */
  readonly base: string;
}

/** Options for {@link parseXsd}. */
export interface ParseXsdOptions extends XmlReadOptions {
  /**
   * Gives an included or imported file, or `undefined`. `location` is relative to the first file,
   * or is a URL; for an import without one it is the namespace. Nothing else is ever read.
   */
  readonly resolve?: (location: string, request: XsdRequest) => string | Bytes | undefined;
  /** The most files in one schema. @defaultValue 1000 */
  readonly maxFiles?: number;
  /**
   * How faulty a schema may be. `strict` also refuses ambiguous content, and content that is not a
   * restriction of its base's. `lenient` takes any schema whose meaning is clear. @defaultValue 'normal'
   */
  readonly strictness?: 'lenient' | 'normal' | 'strict';
}

import { getOwn } from '../../core/values/record.js';
import { XML_NAMESPACE, splitName, type QualifiedName } from './names.js';

/** The namespaces that are declared at some place in a document. */
export class Scope {
  constructor(
    private readonly declarations: Readonly<Record<string, string>> = {},
    private readonly outer?: Scope,
  ) {}

  /** The namespace of a prefix. That of `''` is the default one, or `''`. */
  get(prefix: string): string | undefined {
    const own = getOwn(this.declarations, prefix);
    if (own !== undefined) return own;
    if (this.outer) return this.outer.get(prefix);
    if (prefix === 'xml') return XML_NAMESPACE;
    return prefix ? undefined : '';
  }

  /** Every prefix that is declared, outermost first. */
  prefixes(): string[] {
    return [...(this.outer?.prefixes() ?? ['', 'xml']), ...Object.keys(this.declarations)];
  }

  /** Reads a name such as `xs:string`, unless it is no name or its prefix is not declared. */
  resolve(written: string): QualifiedName | undefined {
    const parts = splitName(written);
    const namespace = parts && this.get(parts.prefix);
    return namespace === undefined ? undefined : { namespace, name: parts!.name };
  }
}

// The schemas that one value must fit all at once: those of `allOf`, `$ref` and their neighbours.
import { isRecord } from '../../../core/values/record.js';
import { BY_TYPE } from './keywords.js';
import { checkKeywords, child, children, constraintsOf, faulty } from './schema-document.js';
import { targetOf, unsupported, type Keywords, type Located } from './schema-document.js';

/** Up to draft 7, whatever stands beside a reference is ignored. */
export const ignoresSiblings = (root: Located): boolean =>
  /draft-0[3-7]/.test(`${(root.schema as Keywords).$schema}`);

const without = ({ schema, pointer }: Located, ...keywords: string[]): Located => ({
  schema: {
    ...(schema as Keywords),
    ...Object.fromEntries(keywords.map((key) => [key, undefined])),
  },
  pointer,
});

export class Conjunction {
  /** Whether one of the schemas is `false`. */
  isImpossible = false;
  /** The schemas that have constraints, with `allOf` and `$ref` opened. */
  readonly parts: Located[] = [];
  private readonly opened = new Set<unknown>();

  constructor(
    private readonly root: Located,
    schemas: readonly Located[],
  ) {
    for (const each of schemas) this.add(each, []);
  }

  private add(located: Located, chain: readonly unknown[]): void {
    const { schema, pointer } = located;
    if (schema === false) this.isImpossible = true;
    if (chain.includes(schema)) throw faulty(pointer, '$ref', 'leads only to itself');
    if (!isRecord(schema) || this.opened.has(schema)) return;
    this.opened.add(schema);
    checkKeywords(located);
    if (schema.$ref !== undefined) {
      this.add(targetOf(this.root, located), [...chain, schema]);
      if (ignoresSiblings(this.root)) return;
    }
    for (const each of children(located, 'allOf')) this.add(each, [...chain, schema]);
    const own = without(located, '$ref', 'allOf');
    if (constraintsOf(own.schema as Keywords).length > 0) this.parts.push(own);
  }

  /** The schemas that have a keyword. */
  having(keyword: string): Located[] {
    return this.parts.filter(({ schema }) => (schema as Keywords)[keyword] !== undefined);
  }

  /** Each schema's value of a keyword. */
  valuesOf<Value>(keyword: string): Value[] {
    return this.having(keyword).map(({ schema }) => (schema as Keywords)[keyword] as Value);
  }

  /** The schemas under a keyword. */
  under(keyword: string): Located[] {
    return this.having(keyword).map((part) => child(part, keyword));
  }

  /** The value of a keyword of which a descriptor can hold only one. */
  only<Value>(keyword: string): Value | undefined {
    const [value, other] = new Set(this.valuesOf<Value>(keyword));
    if (other === undefined) return value;
    throw unsupported(
      this.having(keyword).at(-1)!.pointer,
      keyword,
      'is given twice for one value',
    );
  }

  /** The strictest of the lower or upper limits. */
  limit(keyword: string): number | undefined {
    const limits = this.valuesOf<number>(keyword).filter(Number.isFinite);
    if (limits.length === 0) return undefined;
    return /min/i.test(keyword) ? Math.max(...limits) : Math.min(...limits);
  }

  /** The types that every schema allows. */
  types(): string[] {
    let types = Object.keys(BY_TYPE);
    for (const { schema } of this.having('type')) {
      const { type, nullable } = schema as Keywords;
      // OpenAPI 3.0 writes null so.
      const allowed = [type, nullable === true ? 'null' : []].flat(2);
      types = types.flatMap((each) => {
        if (allowed.includes(each) || (each === 'integer' && allowed.includes('number')))
          return each;
        return each === 'number' && allowed.includes('integer') ? 'integer' : [];
      });
    }
    return types;
  }

  /** For each branch of one `anyOf` or `oneOf`, that branch with all the other constraints. */
  branches(part: Located, keyword: string): Located[][] {
    const others = this.parts.map((each) => (each === part ? without(each, keyword) : each));
    return children(part, keyword).map((branch) => [...others, branch]);
  }
}

import { isErrorOf } from '../../core/values/kind.js';
import type { Node, Refer } from './node.js';

/** Remembered, since a page reports each refusal by its Content-Security-Policy. */
let isRefused = false;
let serial = 0;

/** A heavier test is called, since a part that is used twice at each level would double the code. */
const HEAVIEST_INLINED = 64;

export const testSource = (node: Node, x: string, refer: Refer): string =>
  node.source && (node.weight ?? 1) <= HEAVIEST_INLINED
    ? node.source(x, refer)
    : `${refer(node.test)}(${x})`;

/** A refusal can come at any time: workerd allows generated code during its start-up only. */
function generate(parameter: string, body: string): ((values: unknown) => object) | undefined {
  try {
    return new Function(parameter, body) as (values: unknown) => object;
  } catch (error) {
    if (isErrorOf(error, SyntaxError)) throw error;
    isRefused = true;
    return undefined;
  }
}

/** Replaces a node's functions with generated ones, where the platform allows it. */
export function compile(node: Node): void {
  if (!node.compiled || isRefused) return;
  const names = new Map<unknown, string>();
  const code = node.compiled((value) => {
    if (!names.has(value)) names.set(value, `$${names.size}`);
    return names.get(value)!;
  });
  // Engines share what they learn among equal sources, and then cannot inline the parts of either.
  const make = generate(`[${[...names.values()]}]`, `return ${code}//${serial++}`);
  Object.assign(node, make?.(names.keys()));
}

// Rules that a value must keep once it is of the right type: built-in ones, and refinements.
import { badInput } from '../../core/errors/common.js';
import { pathOf, type Place } from '../path.js';
import { testSource } from './compile.js';
import type { IssueCode, Refinement } from './descriptor.js';
import { addIssue, got, report, type Findings } from './issues.js';
import type { Linked } from './link.js';
import type { Node } from './node.js';

export interface Rule<Value = never> {
  test(value: Value): unknown;
  /** Reports a value that has failed the test. */
  explain(value: Value, place: Place, findings: Findings): void;
}

/** A rule whose message is "must be `expected`". */
export function rule<Value>(
  code: IssueCode,
  expected: string,
  test: (value: Value) => boolean,
): Rule<Value> {
  return {
    test,
    explain: (x, place, findings) =>
      report(findings, place, code, `must be ${expected}, ${got(x)}`),
  };
}

function refinementRule({ test, message, path = [], code }: Refinement<unknown>): Rule<unknown> {
  return {
    test(x) {
      const result = test(x);
      // A promise is truthy, so it would let every value pass.
      if (typeof (result as PromiseLike<unknown> | undefined)?.then !== 'function') return result;
      const problem = 'a refinement must give its answer at once, and not a promise';
      throw badInput('ERR_INVALID_DATATYPE', `Datatype: ${problem}`);
    },
    explain(x, up, findings) {
      const keys = typeof path === 'function' ? path(x) : path;
      const place = keys.reduce<Place>((above, key) => ({ up: above, key }), up);
      const words = typeof message === 'function' ? message(x) : message;
      if (words === undefined) report(findings, place, code ?? 'custom', 'is not valid');
      else addIssue(findings, { path: pathOf(place), message: words, code: code ?? 'custom' });
    },
  };
}

export function refinementsOf({ refine = [] }: Linked): Rule<unknown>[] {
  const all = [refine].flat() as (Refinement<unknown> | Refinement<unknown>['test'])[];
  return all.map((each) => refinementRule(typeof each === 'function' ? { test: each } : each));
}

/** Narrows a node. The rules see only values that the node accepts, with all their parts. */
export function withRules(node: Node, rules: readonly Rule[]): Node {
  if (rules.length === 0) return node;
  return {
    ...node,
    compiled: undefined,
    test: (x) => node.test(x) && rules.every((each) => each.test(x as never)),
    source: (x, refer) =>
      [testSource(node, x, refer), ...rules.map((each) => `!!${refer(each.test)}(${x})`)].join(
        '&&',
      ),
    distance: node.distance ?? ((x) => (node.test(x) ? 0 : Infinity)),
    explain(x, place, findings) {
      if (!node.test(x)) return node.explain?.(x, place, findings) ?? false;
      for (const each of rules) {
        if (!each.test(x as never)) each.explain(x as never, place, findings);
      }
      return true;
    },
  };
}

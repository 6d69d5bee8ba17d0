// When the answer to one filter holds the answer to another.
import { FUNCTIONS } from '../filter/functions.js';
import { posixRegExp } from '../filter/posix.js';
import { printCondition } from '../filter/print.js';
import { lettersOf } from '../filter/tree.js';
import type {
  FilterCondition,
  FilterExpression,
  FilterStatement,
  OsmFilter,
} from '../filter/tree.js';
import { GEOM, META, TAGS } from '../model/properties.js';

const isSame = (a: FilterCondition, b: FilterCondition): boolean =>
  a.kind === b.kind && printCondition(a) === printCondition(b);

function conditionImplies(narrow: FilterCondition, wide: FilterCondition): boolean {
  if (wide.kind === 'has' && !wide.negated) {
    if (narrow.kind === 'tag') return narrow.key === wide.key && narrow.operator !== '!=';
    if (narrow.kind === 'regex') return narrow.key === wide.key && !narrow.negated;
  }
  if (
    narrow.kind === 'tag' &&
    narrow.operator === '=' &&
    wide.kind === 'regex' &&
    wide.key === narrow.key
  ) {
    return posixRegExp(wide.value, wide.ignoreCase).test(narrow.value) !== wide.negated;
  }
  if (narrow.kind === 'newer' && wide.kind === 'newer') return narrow.timestamp >= wide.timestamp;
  if ('ids' in narrow && 'ids' in wide && narrow.kind === wide.kind) {
    const ids = new Set(wide.ids);
    return narrow.ids.every((id) => ids.has(id));
  }
  return isSame(narrow, wide);
}

function statementImplies(narrow: FilterStatement, wide: FilterStatement): boolean {
  return (
    [...lettersOf(narrow)].every((letter) => lettersOf(wide).includes(letter)) &&
    wide.conditions.every((each) => narrow.conditions.some((own) => conditionImplies(own, each)))
  );
}

/** Whether `wide` surely selects all that `narrow` does. */
export function implies(narrow: OsmFilter, wide: OsmFilter): boolean {
  return narrow.statements.every((own) =>
    wide.statements.some((each) => statementImplies(own, each)),
  );
}

/** What must still be tested on the answer to `wide`. Undefined if nothing. */
export function remainder(narrow: OsmFilter, wide: OsmFilter): OsmFilter | undefined {
  if (implies(wide, narrow)) return undefined;
  const isSettled = (condition: FilterCondition): boolean =>
    wide.statements.every(({ conditions }) => conditions.some((each) => isSame(each, condition)));
  return {
    statements: narrow.statements.map(({ type, conditions }) => ({
      type,
      conditions: conditions.filter((each) => !isSettled(each)),
    })),
  };
}

function expressionNeeds(node: FilterExpression): number {
  const children = Object.values(node).filter((value) => typeof value === 'object');
  const own = node.kind === 'call' ? FUNCTIONS[node.name].needs : 0;
  return children.reduce((needs: number, child) => needs | expressionNeeds(child), own);
}

function conditionNeeds(condition: FilterCondition): number {
  if (condition.kind === 'if') return expressionNeeds(condition.expression);
  if ('key' in condition) return TAGS;
  if (['uid', 'user', 'newer'].includes(condition.kind)) return META;
  return condition.kind === 'id' ? 0 : GEOM;
}

/** The properties that it takes to test a filter here. */
export function needsOf({ statements }: OsmFilter): number {
  return statements
    .flatMap(({ conditions }) => conditions)
    .reduce((needs, each) => needs | conditionNeeds(each), 0);
}

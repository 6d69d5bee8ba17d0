import { plainDecimal } from '../../core/syntax/notation.js';
import type { Position } from '../geometry/box.js';
import { toStandard } from './extensions.js';
import { toFilter } from './parse.js';
import { hasComputedKey, PRECEDENCE, rankOf } from './tree.js';
import type { FilterCondition, FilterExpression, FilterStatement, OsmFilter } from './tree.js';

const ESCAPES: Readonly<Record<string, string>> = { '\n': 'n', '\t': 't', '\r': 'u000d' };

/** Text for the inside of either kind of quotes. */
export const escapeString = (text: string, quote = '"'): string =>
  text.replace(/[\\"'\n\t\r]/g, (character) =>
    /["']/.test(character) && character !== quote
      ? character
      : `\\${ESCAPES[character] ?? character}`,
  );

const quoted = (text: string): string => `"${escapeString(text)}"`;

const printPlaces = (line: Position[], between: string): string =>
  line.flatMap(([lon, lat]) => [lat, lon].map(plainDecimal)).join(between);

/** Brackets an expression that binds more weakly than `weakest`. The ternary has rank -1. */
function printExpression(node: FilterExpression, isStandard: boolean, weakest = -1): string {
  const print = (child: FilterExpression, rank?: number): string =>
    printExpression(child, isStandard, rank);
  const bracket = (text: string, rank: number): string => (rank < weakest ? `(${text})` : text);
  switch (node.kind) {
    case 'value':
      return typeof node.value === 'string' ? quoted(node.value) : plainDecimal(node.value);
    case 'call': {
      if (isStandard && node.name === 'debug') return print(node.argument!, weakest);
      const argument = node.argument ? print(node.argument) : '';
      // The engine's is_tag takes no computed key.
      if (isStandard && hasComputedKey(node)) return `(t[${argument}] != "")`;
      return node.name === 't' ? `t[${argument}]` : `${node.name}(${argument})`;
    }
    case 'unary':
      return bracket(node.operator + print(node.operand, Infinity), PRECEDENCE.length);
    case 'binary': {
      const rank = rankOf(node.operator);
      return bracket(
        `${print(node.left, rank)} ${node.operator} ${print(node.right, rank + 1)}`,
        rank,
      );
    }
    case 'ternary':
      return bracket(`${print(node.test, 0)} ? ${print(node.yes, 0)} : ${print(node.no, 0)}`, -1);
  }
}

export function printCondition(given: FilterCondition, isStandard = false): string {
  const condition = isStandard ? toStandard(given) : given;
  const flag = 'ignoreCase' in condition && condition.ignoreCase ? ',i' : '';
  const not = 'negated' in condition && condition.negated ? '!' : '';
  switch (condition.kind) {
    case 'has':
      return `[${not}${quoted(condition.key)}]`;
    case 'tag':
      return `[${quoted(condition.key)}${condition.operator}${quoted(condition.value)}]`;
    case 'regex':
      return `[${quoted(condition.key)}${not}~${quoted(condition.value)}${flag}]`;
    case 'keyRegex':
      return `[~${quoted(condition.key)}~${quoted(condition.value)}${flag}]`;
    case 'box': {
      const { south, west, north, east } = condition.bounds;
      return `(${[south, west, north, east].map(plainDecimal)})`;
    }
    case 'around':
      return `(around:${plainDecimal(condition.metres)},${printPlaces(condition.line, ',')})`;
    case 'poly':
      return `(poly:"${printPlaces(condition.ring, ' ')}")`;
    case 'id':
    case 'uid':
      return `(${condition.kind}:${condition.ids.map(plainDecimal)})`;
    case 'user':
      return `(user:${condition.names.map(quoted)})`;
    case 'newer':
      return `(newer:${quoted(condition.timestamp)})`;
    case 'if':
      return `(if:${printExpression(condition.expression, isStandard)})`;
  }
}

function printUnion(statements: readonly FilterStatement[], isStandard: boolean): string {
  const texts = statements.map(
    ({ type, conditions }) =>
      type + conditions.map((each) => printCondition(each, isStandard)).join(''),
  );
  return texts.length === 1 ? texts[0] : `(${texts.join(';')};)`;
}

/** Writes a filter in one fixed style. Parsing the text gives the same tree. */
export function printFilter(filter: string | OsmFilter): string {
  return printUnion(toFilter('printFilter', filter).statements, false);
}

/** Writes a filter as a statement that an Overpass server takes: without `^`, `%` and `debug`. */
export function toOverpassQL(filter: string | OsmFilter): string {
  return `${printUnion(toFilter('toOverpassQL', filter).statements, true)};`;
}

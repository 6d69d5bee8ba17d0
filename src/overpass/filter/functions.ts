import { moduleLog } from '../../core/log/sdk-logger.js';
import { getOwn } from '../../core/values/record.js';
import { linesOf, pathsOf } from '../geometry/shape.js';
import { lengthOf } from '../geometry/sphere.js';
import { formatTime, keyOf, membersOf } from '../model/element.js';
import type { Element, Lookup, Member } from '../model/element.js';
import { GEOM, MEMBERS, META, TAGS } from '../model/properties.js';
import type { FilterFunction } from './tree.js';
import type { Value } from './values.js';

interface Definition {
  /** The properties that it reads. */
  readonly needs: number;
  readonly takesArgument?: true;
  readonly run: (element: Element, argument: string, lookup: Lookup) => Value;
}

const log = /* @__PURE__ */ moduleLog('overpass');

export const tagOf = ({ tags }: Element, key: string): string | undefined =>
  tags && getOwn(tags, key);

const withRole = ({ members = [] }: Element, role: string): Member[] =>
  members.filter((member) => member.role === role);
const countDistinct = (members: readonly Member[]): number =>
  new Set(members.map((member) => `${keyOf(member)} ${member.role}`)).size;

function isClosed({ type, nodes = [] }: Element): Value {
  return type === 'way' ? +(nodes.length > 0 && nodes[0] === nodes.at(-1)) : 'NaW';
}

function length(element: Element, _: string, lookup: Lookup): Value {
  const metres = linesOf(pathsOf(element, lookup)).reduce((sum, line) => sum + lengthOf(line), 0);
  return Math.round(metres * 1000) / 1000;
}

function debug(element: Element, value: string): Value {
  log('info', 'debug() in a filter', { id: keyOf(element), value });
  return value;
}

export const FUNCTIONS: Readonly<Record<FilterFunction, Definition>> = {
  t: { needs: TAGS, takesArgument: true, run: (element, key) => tagOf(element, key) ?? '' },
  is_tag: {
    needs: TAGS,
    takesArgument: true,
    run: (element, key) => +(tagOf(element, key) !== undefined),
  },
  count_tags: { needs: TAGS, run: ({ tags = {} }) => Object.keys(tags).length },
  id: { needs: 0, run: ({ id }) => id },
  type: { needs: 0, run: ({ type }) => type },
  debug: { needs: 0, takesArgument: true, run: debug },
  version: { needs: META, run: ({ version }) => version ?? '' },
  timestamp: { needs: META, run: ({ time }) => (time === undefined ? '' : formatTime(time)) },
  changeset: { needs: META, run: ({ changeset }) => changeset ?? '' },
  uid: { needs: META, run: ({ uid }) => uid ?? '' },
  user: { needs: META, run: ({ user }) => user ?? '' },
  is_closed: { needs: MEMBERS, run: isClosed },
  count_members: { needs: MEMBERS, run: (element) => membersOf(element).length },
  count_distinct_members: { needs: MEMBERS, run: (element) => countDistinct(membersOf(element)) },
  count_by_role: {
    needs: MEMBERS,
    takesArgument: true,
    run: (element, role) => withRole(element, role).length,
  },
  count_distinct_by_role: {
    needs: MEMBERS,
    takesArgument: true,
    run: (element, role) => countDistinct(withRole(element, role)),
  },
  length: { needs: GEOM, run: length },
};

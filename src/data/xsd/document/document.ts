import { isPlainObject } from '../../../core/values/record.js';
import { closest } from '../../../text/distance/closest.js';
import { fieldNamed, fieldOf, isSameName, type Field, type Model, type Type } from '../model.js';
import {
  below,
  buildChild,
  buildGroup,
  childrenAt,
  isEmptyValue,
  patch,
  withChildren,
  withLeaf,
  withoutRivals,
  type Site,
} from './edit.js';
import { TEXT, attributeKey, createDraft, type Node } from './node.js';
import { toJson, type XsdValue } from './output.js';
import { invalidPath, parsePath, type Step } from './path.js';

const isLeafKey = (key: string): boolean => key === TEXT || key.startsWith('@');

/** Makes a new parent from the old one and the last step of a path. */
type Change = (parent: Node, type: Type | undefined, step: Step, site: Site) => Node;

/** A tree, read and changed by path. */
export class XsdDocument {
  root: Node;

  constructor(
    readonly model: Model,
    private readonly firstRoot: Field,
    private readonly maxDepth: number,
  ) {
    this.root = createDraft(firstRoot);
  }

  /** The declaration of the root. A loaded document may have none. */
  get field(): Field | undefined {
    return this.model.roots.find((root) => isSameName(root, this.root));
  }

  clear(): void {
    this.root = createDraft(this.firstRoot);
  }

  /** The nodes at a path: one, or without a last index all of that name. */
  nodesAt(path: string): Node[] {
    return this.find('get', path, this.stepsOf('get', path)).nodes;
  }

  get(path: string): XsdValue | undefined {
    const steps = this.stepsOf('get', path);
    if (steps.length === 0) return toJson(this.root, this.field, true);
    const { parent, type, nodes } = this.find('get', path, steps);
    const { key, index } = steps.at(-1)!;
    if (key === TEXT) return parent?.text || undefined;
    if (isLeafKey(key))
      return parent?.attributes.find((each) => attributeKey(each, type) === key)?.value;
    const values = nodes.map((node) => toJson(node, fieldOf(type, node), true));
    const isList =
      index === undefined && (values.length > 1 || (fieldNamed(type, key)?.max ?? 1) > 1);
    return isList ? values : values[0];
  }

  /** Applies JSON that is keyed by a root, is a root's content, or is that of its only child. */
  patch(json: Record<string, unknown>): void {
    const keys = Object.keys(json);
    const isOwn = (type: Type | undefined) => keys.some((key) => fieldNamed(type, key));
    const named = keys.length === 1 && this.model.roots.find(({ name }) => name === keys[0]);
    const isKeyed = named && (named === this.field || !isOwn(this.field?.type));
    const field = isKeyed ? named : (this.field ?? this.firstRoot);
    const [only, second] = field.type.content.fields;
    let value = isKeyed ? json[field.name] : json;
    if (!isKeyed && only && !second && !isOwn(field.type) && isOwn(only.type))
      value = { [only.name]: json };
    const start = field === this.field && !isEmptyValue(value) ? this.root : createDraft(field);
    this.root = patch(start, field.type, value, this.site('setJsonForm', field));
  }

  set(path: string, value: unknown): void {
    if (this.stepsOf('set', path).length === 0) {
      const field = this.field ?? this.firstRoot;
      const start = isPlainObject(value) || isEmptyValue(value) ? createDraft(field) : this.root;
      this.root = patch(start, field.type, value, this.site('set', field));
      return;
    }
    this.change('set', path, (parent, type, { key, index }, site) => {
      if (isLeafKey(key)) return withLeaf(parent, type, key, value, site);
      const group = childrenAt(parent, type, key);
      // New text keeps an amount's currency. An object replaces all.
      const keepsOld = !isPlainObject(value);
      if (index === undefined) {
        return withChildren(
          parent,
          type,
          key,
          buildGroup(parent, type, key, value, site, keepsOld ? group : []),
        );
      }
      this.pad(group, index, fieldNamed(type, key), site);
      group[index] = buildChild(
        parent,
        type,
        key,
        value,
        site,
        keepsOld ? group[index] : undefined,
      );
      return withChildren(parent, type, key, group);
    });
  }

  /** Gives the index of the new item, from 1. */
  add(path: string, value: unknown): number {
    let count = 0;
    this.change('add', path, (parent, type, { key, index }, site) => {
      if (isLeafKey(key)) throw invalidPath('add', path, 'is not an element');
      const group = childrenAt(parent, type, key);
      count = Math.min(index ?? Infinity, group.length) + 1;
      group.splice(count - 1, 0, buildChild(parent, type, key, value, site));
      return withChildren(parent, type, key, group);
    });
    return count;
  }

  remove(path: string): void {
    if (this.stepsOf('remove', path).length === 0) return this.clear();
    if (this.get(path) === undefined) return;
    this.change('remove', path, (parent, type, { key, index }, site) => {
      if (isLeafKey(key)) return withLeaf(parent, type, key, '', site);
      if (index === undefined) return withChildren(parent, type, key, []);
      const gone = childrenAt(parent, type, key)[index];
      const rest = { ...parent, children: parent.children.filter((child) => child !== gone) };
      return withChildren(rest, type, key, childrenAt(rest, type, key));
    });
  }

  private site(action: string, { name }: Field | Node): Site {
    return { action, path: `/${name}`, depth: 1, maxDepth: this.maxDepth };
  }

  /** The steps below the root. A path may leave out the root, and then also the root's only child. */
  private stepsOf(action: string, path: string): Step[] {
    const steps = parsePath(action, path);
    const type = this.field?.type;
    const first = steps[0]?.key;
    if (first === this.root.name && (path[0] === '/' || !fieldNamed(type, first)))
      return steps.slice(1);
    const [only, second] = type?.content.fields ?? [];
    const isInner = only && !second && !fieldNamed(type, first) && fieldNamed(only.type, first);
    return isInner ? [{ key: only.name }, ...steps] : steps;
  }

  /** Refuses a step that is neither in the schema nor in the document. */
  private check(
    action: string,
    path: string,
    { key }: Step,
    parent: Node | undefined,
    type: Type | undefined,
  ): void {
    if (
      key === TEXT ||
      key === '@xsi:nil' ||
      key === '@xsi:schemaLocation' ||
      fieldNamed(type, key)
    )
      return;
    if (key.startsWith('@') && type?.anyAttribute) return;
    const known = [
      ...[...(type?.attributes ?? []), ...(parent?.attributes ?? [])].map((each) =>
        attributeKey(each, type),
      ),
      ...[...(type?.content.fields ?? []), ...(parent?.children ?? [])].map(({ name }) => name),
    ];
    if (known.includes(key)) return;
    const near = closest(key, known);
    throw invalidPath(
      action,
      path,
      `has ${key}, which the schema does not have there${near ? `. Did you mean ${near}?` : ''}`,
    );
  }

  private find(action: string, path: string, steps: Step[]) {
    let nodes = [this.root];
    let parent: Node | undefined;
    let type: Type | undefined;
    let field = this.field;
    for (const step of steps) {
      [parent, type] = [nodes[0], field?.type];
      this.check(action, path, step, parent, type);
      nodes = parent ? childrenAt(parent, type, step.key) : [];
      if (step.index !== undefined) nodes = nodes.slice(step.index, step.index + 1);
      field = fieldNamed(type, step.key);
    }
    return { parent, type, nodes };
  }

  /** Adds the empty items that the schema requires before an index. Any other gap is refused. */
  private pad(
    group: Node[],
    index: number,
    field: Field | undefined,
    { action, path }: Site,
  ): void {
    if (index > Math.max(group.length, field?.min ?? 0)) {
      throw invalidPath(action, `${path}[${index + 1}]`, `leaves a gap after item ${group.length}`);
    }
    while (group.length < index) group.push(createDraft(field!));
  }

  private change(action: string, path: string, change: Change): void {
    const steps = this.stepsOf(action, path);
    if (steps.length === 0) throw invalidPath(action, path, 'is the root');
    this.find(action, path, steps);
    const visit = (node: Node, type: Type | undefined, at: number, outer: Site): Node => {
      const { key, index = 0 } = steps[at];
      const site = below(outer, key);
      const decided = action === 'remove' ? [] : [key];
      if (at === steps.length - 1)
        return withoutRivals(change(node, type, steps[at], site), type, decided);
      const field = fieldNamed(type, key);
      const group = childrenAt(node, type, key);
      if (field?.wildcard || (!field && !group[index]))
        throw invalidPath(action, path, `cannot go below ${key}`);
      this.pad(group, index, field, site);
      group[index] = visit(group[index] ?? createDraft(field!), field?.type, at + 1, site);
      return withoutRivals(withChildren(node, type, key, group), type, decided);
    };
    this.root = visit(this.root, this.field?.type, 0, this.site(action, this.root));
  }
}

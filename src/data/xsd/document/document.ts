import { isPlainObject } from '../../../core/values/record.js';
import { closest } from '../../../text/distance/closest.js';
import { ANY_TYPE_ID } from '../derivation.js';
import { typeOf, xsiValue } from '../model/instance-type.js';
import { Field, fieldNamed, fieldOf, type Model, type Type } from '../model/model.js';
import {
  TYPE_KEY,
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
import { TEXT, attributeKey, createChild, createDraft, type Node } from './node.js';
import { toJson, type XsdValue } from './output.js';
import { invalidPath, parsePath, type Step } from './path.js';

const isLeafKey = (key: string): boolean => key === TEXT || key.startsWith('@');

/** Makes a new parent from the old one and the last step of a path. */
type Change = (parent: Node, type: Type | undefined, step: Step, site: Site) => Node;

/** A tree, read and changed by path. */
export class XsdDocument {
  root!: Node;

  constructor(
    readonly model: Model,
    /** A schema may have no global element. */
    private readonly firstRoot: Field | undefined,
    private readonly maxDepth: number,
  ) {
    this.clear();
  }

  /** The declaration of the root. A loaded document may have none. */
  get field(): Field | undefined {
    const { model, root } = this;
    if (model.knowsTypes && !model.root(root) && xsiValue(root, 'type') !== undefined) {
      const { name, namespace } = root;
      return new Field(name, namespace, { name }, [], () => model.type(ANY_TYPE_ID));
    }
    return model.root(root);
  }

  /** The type of the root. */
  get type(): Type | undefined {
    return typeOf(this.root, this.field);
  }

  clear(): void {
    this.root = createDraft(this.firstRoot ?? { name: 'root', namespace: '' });
  }

  /** The nodes at a path: one, or without a last index all of that name. */
  nodesAt(path: string): Node[] {
    return this.find(path, this.stepsOf('get', path)).nodes;
  }

  /** What a path leads to in the schema, by the types that the document has chosen on the way. */
  declarationAt(
    path: string,
    action = 'get',
  ): { path: string; field?: Field; type?: Type; parentType?: Type } {
    const steps = this.stepsOf(action, path);
    const { field, type, nodes } = this.find(path, steps, action);
    const whole = [
      this.root.name,
      ...steps.map(({ key, index }) => (index === undefined ? key : `${key}[${index + 1}]`)),
    ];
    return { path: `/${whole.join('/')}`, field, type: typeOf(nodes[0], field), parentType: type };
  }

  get(path: string): XsdValue | undefined {
    const steps = this.stepsOf('get', path);
    if (steps.length === 0) return toJson(this.root, this.field, true);
    const { parent, type, nodes } = this.find(path, steps, 'get');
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
    const own = this.field;
    const named =
      keys.length === 1 && (keys[0] === own?.name ? own : this.model.rootNamed(keys[0]));
    const isKeyed = named && (named === own || !isOwn(this.type));
    const field = isKeyed ? named : this.editableRoot('setJsonForm', own);
    const [only, second] = field.type.content.fields;
    let value = isKeyed ? json[field.name] : json;
    if (!isKeyed && only && !second && !isOwn(this.type ?? field.type) && isOwn(only.type))
      value = { [only.key]: json };
    const start = field === own && !isEmptyValue(value) ? this.root : createDraft(field);
    this.root = patch(start, field, value, this.site('setJsonForm', field));
  }

  set(path: string, value: unknown): void {
    if (this.stepsOf('set', path).length === 0) {
      const field = this.editableRoot('set', this.field);
      const start = isPlainObject(value) || isEmptyValue(value) ? createDraft(field) : this.root;
      this.root = patch(start, field, value, this.site('set', field));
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

  private editableRoot(action: string, own: Field | undefined): Field {
    const field = own ?? this.firstRoot;
    if (field) return field;
    throw invalidPath(
      action,
      '/',
      'is not declared: the schema has no global element. Load a document with an xsi:type',
    );
  }

  private site(action: string, { name }: Field | Node): Site {
    return { action, path: `/${name}`, depth: 1, maxDepth: this.maxDepth };
  }

  /** The steps below the root. A path may leave out the root, and then also the root's only child. */
  private stepsOf(action: string, path: string): Step[] {
    const steps = parsePath(action, path);
    const { type } = this;
    const first = steps[0]?.key;
    if (first === this.root.name && (path[0] === '/' || !fieldNamed(type, first)))
      return steps.slice(1);
    const [only, second] = type?.content.fields ?? [];
    const isInner = only && !second && !fieldNamed(type, first) && fieldNamed(only.type, first);
    return isInner ? [{ key: only.key }, ...steps] : steps;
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
      key === TYPE_KEY ||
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

  /** With an `action`, it refuses a path that leads nowhere. */
  private find(path: string, steps: Step[], action?: string) {
    let nodes = [this.root];
    let parent: Node | undefined;
    let type: Type | undefined;
    let field = this.field;
    for (const step of steps) {
      [parent, type] = [nodes[0], typeOf(nodes[0], field)];
      if (action) this.check(action, path, step, parent, type);
      nodes = parent ? childrenAt(parent, type, step.key) : [];
      if (step.index !== undefined) nodes = nodes.slice(step.index, step.index + 1);
      field = fieldNamed(type, step.key);
    }
    return { parent, type, field, nodes };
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
    this.find(path, steps, action);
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
      const child = group[index] ?? createChild(node, field!);
      group[index] = visit(child, typeOf(child, field), at + 1, site);
      return withoutRivals(withChildren(node, type, key, group), type, decided);
    };
    this.root = visit(this.root, this.type, 0, this.site(action, this.root));
  }
}

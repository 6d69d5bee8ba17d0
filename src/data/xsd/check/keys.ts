// `xs:unique`, `xs:key` and `xs:keyref`, checked as the elements go by.
import { append } from '../../../core/values/lists.js';
import { interned, isSameName } from '../../xml/names.js';
import { Scope } from '../../xml/scope.js';
import { fault } from '../fault.js';
import { scopeOf } from '../model/instance-type.js';
import type { Constraint, Model } from '../model/model.js';
import { collapse } from '../values/white-space.js';
import { passes, type NameTest, type XPath } from '../xpath.js';
import type { Location, Place, Reporter } from './report.js';

interface Value {
  /** The same for equal values. */
  readonly key: string;
  readonly text: string;
}

/** A constraint within one element. */
interface Table {
  readonly constraint: Constraint;
  readonly depth: number;
  readonly keys: Set<string>;
  /** For a keyref: what it has referred to, and whether each key of an inner element was unique. */
  readonly references: Map<string, (Location & { text: string })[]>;
  readonly inner: Map<string, boolean>;
}

/** A selected element, whose fields are being collected. `undefined` is a field that has no value. */
interface Row {
  readonly table: Table;
  readonly place: Place;
  readonly fields: (Value | 'unfit' | undefined)[][];
}

function leadsTo({ steps, isDeep }: XPath, place: Place, fromDepth: number): boolean {
  const distance = place.depth - fromDepth;
  if (isDeep ? distance < steps.length : distance !== steps.length) return false;
  let each = place;
  for (let i = steps.length - 1; i >= 0; i--, each = each.up!)
    if (!passes(steps[i], each.tag)) return false;
  return true;
}

export class KeyChecker {
  private readonly tables: Table[] = [];
  private readonly rows: Row[] = [];

  constructor(
    private readonly model: Model,
    private readonly report: Reporter,
  ) {}

  open(place: Place): void {
    const { tables, rows } = this;
    const { depth, declaration } = place;
    if (tables.length === 0 && !declaration?.constraints.length) return;
    for (const constraint of declaration?.constraints ?? [])
      tables.push({ constraint, depth, keys: new Set(), references: new Map(), inner: new Map() });
    for (const table of tables) {
      const { selector, fields } = table.constraint;
      if (selector.some((path) => leadsTo(path, place, table.depth)))
        rows.push({ table, place, fields: fields.map(() => []) });
    }
    if (!place.tag.attributes.length && !place.type?.attributes.length) return;
    this.eachField(place, (values, paths) => {
      const tests = paths.flatMap(({ attribute }) => attribute ?? []);
      if (tests.length > 0) values.push(...this.attributeValues(place, tests));
    });
  }

  close(place: Place): void {
    const { tables, rows } = this;
    if (tables.length === 0) return;
    this.eachField(place, (values, paths, { constraint }) => {
      if (paths.every(({ attribute }) => attribute)) return;
      const type = place.type?.value;
      const isNillableKey = constraint.source.kind === 'key' && place.declaration?.source.nillable;
      if (!type || isNillableKey) values.push('unfit');
      else
        values.push(
          valueOf(
            place.value,
            place.value === undefined ? undefined : type.key(place.value, scopeOf(place.tag)),
          ),
        );
    });
    while (rows.at(-1)?.place === place) this.addRow(rows.pop()!);
    let first = tables.length;
    while (tables[first - 1]?.depth === place.depth) first--;
    if (first < tables.length) this.closeTables(tables.splice(first));
  }

  /** Calls back for each field of an open row that has paths to a place. */
  private eachField(
    place: Place,
    visit: (values: Row['fields'][0], paths: XPath[], table: Table) => void,
  ): void {
    for (const row of this.rows) {
      for (const [i, field] of row.table.constraint.fields.entries()) {
        const paths = field.filter((path) => leadsTo(path, place, row.place.depth));
        if (paths.length > 0) visit(row.fields[i], paths, row.table);
      }
    }
  }

  private attributeValues({ tag, type }: Place, tests: NameTest[]): (Value | undefined)[] {
    const given = tag.attributes.filter((each) => tests.some((test) => passes(test, each)));
    const values = given.map((attribute) => {
      const declared =
        type?.attributes.find((each) => isSameName(each, attribute)) ??
        this.model.attribute(attribute);
      const { value } = attribute;
      return valueOf(
        value,
        (declared?.type ?? this.model.type('xs:string').value!).key(value, scopeOf(tag)),
      );
    });
    for (const declared of type?.attributes ?? []) {
      const { fixed, default: text = fixed, prefixes } = declared.source;
      const isImplied = text != null && !given.some((each) => isSameName(each, declared));
      if (isImplied && tests.some((test) => passes(test, declared)))
        values.push(valueOf(text, declared.type.key(text, new Scope(prefixes))));
    }
    return values;
  }

  private addRow({ table, place, fields }: Row): void {
    const { kind, fields: xpaths, refer } = table.constraint.source;
    const faulty = fields.findIndex(
      (values) =>
        values.length > 1 || values[0] === 'unfit' || (kind === 'key' && values.length === 0),
    );
    if (faulty >= 0) return this.report.add(place, fault('key', xpaths[faulty]));
    const values = fields.map(([value]) => value as Value | undefined);
    if (!values.every((value) => value !== undefined)) return;
    // This is a string of its own, and so does not keep a stream's chunk alive.
    const key = JSON.stringify(values.map((value) => value.key));
    const text = values.map((value) => collapse(value.text)).join(', ');
    if (kind !== 'keyref') {
      if (table.keys.has(key)) this.report.add(place, fault('unique', text));
      table.keys.add(key);
    } else if (!findKey(this.tables, refer!, table.depth)?.keys.has(key)) {
      append(table.references, key, { ...this.report.locate(place), text: interned(text) });
    }
  }

  /** Resolves the references within an element, and hands its keys to the keyrefs around it. */
  private closeTables(closed: Table[]): void {
    for (const { constraint, depth, keys, references, inner } of closed) {
      const { name, refer } = constraint.source;
      const own = refer ? findKey(closed, refer, depth) : undefined;
      for (const [key, places] of references) {
        if (own?.keys.has(key) || inner.get(key)) continue;
        for (const each of places) this.report.addAt(each, fault('keyref', each.text));
      }
      for (const outer of this.tables) {
        if (outer.constraint.source.refer !== name) continue;
        for (const key of keys) outer.inner.set(key, !outer.inner.has(key));
      }
    }
  }
}

const valueOf = (text: string | undefined, key: string | undefined): Value | undefined =>
  key === undefined ? undefined : { key, text: text! };

const findKey = (tables: Table[], name: string, depth: number): Table | undefined =>
  tables.findLast((table) => table.depth === depth && table.constraint.source.name === name);

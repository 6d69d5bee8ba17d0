// What a person chooses in a document: a branch, a derived type, or nil. Arrow keys pass through
// options on the way to another, so what an option displaces is set aside and given back.
import { isPlainObject } from '../../../core/values/record.js';
import { expandedName } from '../../xml/names.js';
import { ANY_TYPE_ID } from '../../xsd/derivation.js';
import { TYPE_KEY } from '../../xsd/document/edit.js';
import { TEXT, attributeKey, isBlank } from '../../xsd/document/node.js';
import { ORDER } from '../../xsd/document/order.js';
import type { XsdObject, XsdValue } from '../../xsd/document/output.js';
import { derivedTypes, typeOf, xsiValue } from '../../xsd/model/instance-type.js';
import { fieldNamed, type Declaration, type Type } from '../../xsd/model/model.js';
import type { XsdFormModel } from '../../xsd/xsd-form.js';
import type { ChoicePart, Named, Part } from '../parts.js';

export const NIL_KEY = '@xsi:nil';

const COMMON_TYPES = /^xs:(string|boolean|integer|decimal|date|dateTime|anyURI|base64Binary)$/;

type Selection = Pick<ChoicePart, 'options' | 'selected' | 'select'>;

/** A choice among the children at some paths. */
export function branchSelection(api: XsdFormModel, options: Named[][]): Selection {
  const { document } = api;
  const setAside = new Map<string, XsdValue | undefined>();
  const selected = () => {
    const nodes = options.map((fields) => fields.flatMap(({ path }) => document.nodesAt(path)));
    const filled = nodes.findIndex((branch) => !branch.every(isBlank));
    return filled >= 0 ? filled : nodes.findIndex((branch) => branch.length > 0);
  };
  const select = (index: number) =>
    api.edit(() => {
      for (const { path } of options[selected()] ?? []) setAside.set(path, document.get(path));
      for (const { path } of options.flat()) document.remove(path);
      for (const { path } of options[index] ?? [])
        if (setAside.get(path)) document.set(path, setAside.get(path));
      if (index >= 0 && selected() < 0) document.add(options[index][0].path, undefined);
    });
  return { options, selected, select };
}

/** Makes a change to an element, after which it holds just the keys that `fits` accepts. */
function reshaper({ document }: XsdFormModel, path: string) {
  const setAside = new Map<string, XsdValue>();
  return (change: () => void, fits: (key: string) => boolean) => {
    const value = document.get(path) ?? {};
    const content = isPlainObject(value) ? (value as XsdObject) : { [TEXT]: value };
    for (const [key, part] of Object.entries(content)) {
      if (fits(key) || key === ORDER || key.startsWith('@xsi:')) continue;
      setAside.set(key, part);
      document.remove(`${path}/${key}`);
    }
    const back = [...setAside].filter(([key]) => fits(key));
    change();
    for (const [key, part] of back) {
      document.set(`${path}/${key}`, part);
      setAside.delete(key);
    }
  };
}

function hasKey(type: Type, key: string): boolean {
  if (key === TEXT) return type.isMixed || type.value !== undefined;
  if (!key.startsWith('@')) return fieldNamed(type, key) !== undefined;
  return (
    type.anyAttribute !== undefined ||
    type.attributes.some((each) => attributeKey(each, type) === key)
  );
}

/** The choice of an element's type, if there is one worth offering. */
export function typeChoice(
  api: XsdFormModel,
  declaration: Declaration,
  named: Named,
  partsOf: (type: Type) => Part[],
): ChoicePart | undefined {
  const { document } = api;
  const { path } = named;
  const declared = declaration.type;
  const current = () => typeOf(document.nodesAt(path)[0], declaration)!;
  const isOpen = declared.source.typeId === ANY_TYPE_ID;
  // Every restriction of a string could take a string's place, and nobody wants that list.
  const isPlainValue =
    declared.value && declared.attributes.length === 0 && !declared.source.isAbstractType;
  if (isPlainValue && current() === declared) return undefined;
  const types = derivedTypes(declaration).filter(
    ({ typeId }) =>
      !typeId.startsWith('xs:') ||
      (isOpen && COMMON_TYPES.test(typeId)) ||
      typeId === current().source.typeId,
  );
  if (types.length === 0) return undefined;
  const typeAt = (index: number) =>
    index < 0 ? declared : declared.model.type(types[index].typeId);
  const reshape = reshaper(api, path);
  return {
    ...named,
    kind: 'choice',
    about: 'type',
    path: `${path}/${TYPE_KEY}`,
    description: undefined,
    isRequired: declared.source.isAbstractType,
    options: types.map(({ name }) => [{ name, path: name }]),
    selected: () => types.findIndex(({ typeId }) => typeId === current().source.typeId),
    select(index) {
      const name = index < 0 ? '' : expandedName(types[index]);
      api.edit(() =>
        reshape(
          () => document.set(`${path}/${TYPE_KEY}`, name),
          (key) => hasKey(typeAt(index), key),
        ),
      );
    },
    parts: () => partsOf(current()),
    preview: (index) => partsOf(typeAt(index)),
  };
}

export function isNil(api: XsdFormModel, path: string): boolean {
  const [node] = api.document.nodesAt(path);
  return node !== undefined && /^(true|1)$/.test(xsiValue(node, 'nil') ?? '');
}

/** The switch for `xsi:nil`, around the element that `part` gives. */
export function nilChoice(api: XsdFormModel, named: Named, part: () => Part): ChoicePart {
  const { path } = named;
  const reshape = reshaper(api, path);
  return {
    ...named,
    kind: 'choice',
    about: 'nil',
    subject: path,
    path: `${path}/${NIL_KEY}`,
    options: [[]],
    selected: () => (isNil(api, path) ? 0 : -1),
    select(index) {
      const change = () => api.document.set(`${path}/${NIL_KEY}`, index < 0 ? '' : 'true');
      api.edit(() => reshape(change, (key) => index < 0 || key.startsWith('@')));
    },
    parts: () => [part()],
  };
}

import { invalidArgument } from '../../../core/checks/check.js';
import { isMap, isSet } from '../../../core/values/kind.js';
import { getOwn, isPlainObject, isRecord, setOwn } from '../../../core/values/record.js';
import { kindOf, linkDescriptor, rootOf, type Linked } from '../../datatype/link.js';
import type { FormApi } from '../../xsd/api.js';
import type { FormError } from '../../xsd/fault.js';
import { FormState } from '../../xsd/form-state.js';
import type { Part, Source } from '../parts.js';
import type { FormDatatype } from '../types.js';
import { Editors, namedBy, pathStep, type Editor } from './datatype-editors.js';
import { toJsonText } from './datatype-text.js';

const SHAPES: Readonly<Record<string, (value: unknown) => boolean>> = {
  object: isRecord,
  record: isPlainObject,
  array: Array.isArray,
  tuple: Array.isArray,
  set: (value) => isSet(value) || Array.isArray(value),
  map: (value) => isMap(value),
};

/** Applies a patch. A value that no control could show is refused rather than lost. */
function patched(descriptor: Linked, old: unknown, patch: unknown, path: string): unknown {
  const [t, { type, properties = [] }] = [kindOf(descriptor), descriptor];
  if (patch == null) return patch;
  if (getOwn(SHAPES, t)?.(patch) === false)
    throw invalidArgument('setJsonForm', `${path || 'the value'} must be of the type ${t}`, patch);
  if (t === 'array')
    return (patch as unknown[]).map((item, i) =>
      patched(type!, undefined, item, `${path}[${i + 1}]`),
    );
  if (t !== 'object') return patch;
  const result = isRecord(old) ? { ...old } : {};
  for (const [name, value] of Object.entries(patch)) {
    const property = properties.find(({ n }) => n === name);
    setOwn(
      result,
      name,
      property ? patched(property, getOwn(result, name), value, `${path}/${name}`) : value,
    );
  }
  return result;
}

class DatatypeForm extends FormState implements FormApi {
  readonly descriptor: Linked;
  editor: Editor;
  private readonly editors = new Editors(() => this.changed());

  constructor(readonly datatype: FormDatatype) {
    super();
    this.descriptor = rootOf(datatype) ?? linkDescriptor(datatype.descriptor).root;
    this.editor = this.editors.create(this.descriptor, undefined);
  }

  errors(): FormError[] {
    const errors: FormError[] = [];
    this.editor.check('', errors);
    if (errors.length > 0) return errors;
    // The Datatype has the last word, on what no control shows too.
    return this.datatype.issues(this.getForm()).map(({ path, message }) => ({
      path: path.map(pathStep).join(''),
      rule: 'type',
      message,
    }));
  }

  getForm(): unknown {
    return this.editor.value();
  }

  setJsonForm(json: unknown): void {
    this.start(patched(this.descriptor, this.getForm(), json, ''));
  }

  clearForm(): void {
    this.start(undefined);
  }

  private start(value: unknown): void {
    this.editor = this.editors.create(this.descriptor, value);
    this.changed({ isCleared: value === undefined });
  }
}

export class DatatypeSource implements Source {
  readonly api: DatatypeForm;

  constructor(datatype: FormDatatype) {
    this.api = new DatatypeForm(datatype);
  }

  root(): { path: string; parts: Part[] } {
    const part = this.api.editor.part(namedBy(this.api.descriptor, 'Value', ''));
    return { path: '', parts: part?.kind === 'section' ? part.parts() : [part ?? []].flat() };
  }

  submission(): string {
    return toJsonText(this.api.getForm());
  }
}

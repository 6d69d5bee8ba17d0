import { invalidArgument } from '../../../core/checks/check.js';
import { isMap } from '../../../core/values/kind.js';
import { getOwn, isPlainObject, isRecord, setOwn } from '../../../core/values/record.js';
import type { Datatype } from '../../datatype/datatype.js';
import type { Descriptor } from '../../datatype/descriptor.js';
import { resolveDatatype } from '../../datatype/registry.js';
import type { FormApi } from '../../xsd/api.js';
import type { FormError } from '../../xsd/fault.js';
import { FormState } from '../../xsd/form-state.js';
import type { Part, Source } from '../parts.js';
import { Editors, namedBy, type Editor } from './datatype-editors.js';
import { toJsonText } from './datatype-text.js';

const SHAPES: Readonly<Record<string, (value: unknown) => boolean>> = {
  object: isRecord,
  record: isPlainObject,
  array: Array.isArray,
  map: (value) => isMap(value),
};

/** Applies a patch. A value that no control could show is refused rather than lost. */
function patched(given: Descriptor, old: unknown, patch: unknown, path: string): unknown {
  const { t, type, properties = [] } = resolveDatatype(given);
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
  editor: Editor;
  private readonly editors = new Editors(() => this.changed());

  constructor(readonly datatype: Pick<Datatype, 'descriptor' | 'issues'>) {
    super();
    this.editor = this.editors.create(datatype.descriptor, undefined);
  }

  errors(): FormError[] {
    const errors: FormError[] = [];
    this.editor.check('', errors);
    if (errors.length > 0) return errors;
    // The Datatype has the last word, on what no control shows too.
    return this.datatype.issues(this.getForm()).map(({ path, message }) => ({
      path: path.map((key) => (typeof key === 'number' ? `[${key + 1}]` : `/${key}`)).join(''),
      rule: 'type',
      message,
    }));
  }

  getForm(): unknown {
    return this.editor.value();
  }

  setJsonForm(json: unknown): void {
    this.start(patched(this.datatype.descriptor, this.getForm(), json, ''));
  }

  clearForm(): void {
    this.start(undefined);
  }

  private start(value: unknown): void {
    this.editor = this.editors.create(this.datatype.descriptor, value);
    this.changed({ isCleared: value === undefined });
  }
}

export class DatatypeSource implements Source {
  readonly api: DatatypeForm;

  constructor(datatype: Pick<Datatype, 'descriptor' | 'issues'>) {
    this.api = new DatatypeForm(datatype);
  }

  root(): { path: string; parts: Part[] } {
    const part = this.api.editor.part(namedBy(this.api.datatype.descriptor, 'Value', ''));
    return { path: '', parts: part?.kind === 'section' ? part.parts() : [part ?? []].flat() };
  }

  submission(): string {
    return toJsonText(this.api.getForm());
  }
}

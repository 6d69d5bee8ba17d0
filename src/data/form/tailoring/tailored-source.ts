import { checkOneOf, checkOptionsObject, invalidArgument } from '../../../core/checks/check.js';
import { withoutUndefined } from '../../../core/values/record.js';
import type { Source } from '../parts.js';
import { XsdSource } from '../sources/xsd-source.js';
import { FieldLayout } from './layout.js';
import { ACTION, isWithin, wholePath, withoutIndexes } from './paths.js';
import { DocumentRules } from './rules.js';
import { BUILT_IN_CONTROLS, PartTailor } from './tailor-part.js';
import type { FieldTailoring, FormTailoring } from './types.js';

const ANYWHERE = '**/';

function checkField(key: string, field: FieldTailoring, xsd: XsdSource | undefined): void {
  checkOptionsObject(`${ACTION}: ${key}`, field, 'hidden, label');
  const { control, order = [], preset, compute, required } = field;
  if (typeof control === 'string' && !control.includes('-'))
    checkOneOf(`${ACTION}: ${key}`, { control }, BUILT_IN_CONTROLS);
  const hasOnePlace = xsd && !key.startsWith(ANYWHERE);
  if (!hasOnePlace && (preset ?? compute ?? required) !== undefined)
    throw invalidArgument(
      ACTION,
      'preset, compute and required need a whole path of an XML schema',
      key,
    );
  if (hasOnePlace)
    for (const name of order) wholePath(xsd.api.document, `${key.replace(/\/$/, '')}/${name}`);
}

/**
 * A source as a tailoring has it. The tailoring is asked for at each use, since a framework may pass
 * an equal one with new functions. Its rules also hold for changes that code makes.
 */
export function tailored(source: Source, current: () => FormTailoring | undefined): Source {
  const xsd = source instanceof XsdSource ? source : undefined;
  if (xsd) xsd.api.complete = xsd.api.furtherErrors = undefined;
  const tailoring = current();
  if (!tailoring) return source;
  checkOptionsObject(ACTION, tailoring, 'fields, view');
  const { view = 'all', fields = {}, layout: items } = tailoring;
  checkOneOf(ACTION, { view }, ['all', 'needed']);
  if (items && !xsd) throw invalidArgument(ACTION, 'a layout needs an XML schema', items);
  for (const [key, field] of Object.entries(fields)) checkField(key, field, xsd);

  const keys = Object.keys(fields);
  const wholePathOf = (key: string) =>
    xsd ? wholePath(xsd.api.document, key) : key.replace(/^\/?/, '/').replace(/^\/$/, '');
  const exact = new Map(
    keys.filter((key) => !key.startsWith(ANYWHERE)).map((key) => [wholePathOf(key), key]),
  );
  const loose = keys.filter((key) => key.startsWith(ANYWHERE)).sort((a, b) => a.length - b.length);
  const fieldOf = (key: string) => withoutUndefined(current()?.fields?.[key]);
  const tailor = new PartTailor((place) => {
    const path = withoutIndexes(place);
    const matching = loose.filter((key) => path.endsWith(key.slice(ANYWHERE.length - 1)));
    if (exact.has(path)) matching.push(exact.get(path)!);
    return Object.assign({}, ...matching.map(fieldOf)) as FieldTailoring;
  });

  // A document with another root may be loaded, of which the paths say nothing.
  const rootField = xsd?.api.document.field;
  const hasSameRoot = () => xsd?.api.document.field === rootField;
  const layout = xsd && items && new FieldLayout(xsd, items);
  if (xsd) {
    const { api } = xsd;
    const rules = new DocumentRules(api.document, () =>
      hasSameRoot() ? [...exact].map(([path, key]) => [path, fieldOf(key)]) : [],
    );
    api.complete = (change) => rules.complete(change);
    api.furtherErrors = () => rules.errors();
    // What was loaded gets no presets, but it is checked again.
    if (api.document.root.span) api.changed();
    else api.edit(() => rules.complete({ kind: 'clear' }));
  }
  const activeLayout = () =>
    layout && hasSameRoot() && layout.showsEveryItem() ? layout : undefined;

  return {
    api: source.api,
    root() {
      const { path, parts } = source.root();
      const laidOut = activeLayout()?.parts();
      // The parts at the top may be those of the root's only child.
      const parent = [...exact.keys()].findLast(
        (each) =>
          each !== path && parts.every((part) => isWithin(part.path, each) && part.path !== each),
      );
      return {
        path,
        parts: tailor.list(
          laidOut ?? parts,
          laidOut ? '' : (parent ?? path),
          fieldOf(exact.get(path) ?? '').readOnly,
        ),
      };
    },
    showsNeeded: () => (layout ? !activeLayout() : view === 'needed'),
    errors() {
      const all = source.errors?.() ?? source.api.errors();
      // A computed value is absent because another is, and that is the one to ask for.
      const computed = [...exact].flatMap(([path, key]) => (fieldOf(key).compute ? path : []));
      const causes = all.filter(
        ({ path, rule }) =>
          !/^(minOccurs|required)$/.test(rule) ||
          !computed.some((each) => isWithin(each, withoutIndexes(path))),
      );
      const errors = causes.length > 0 ? causes : all;
      return activeLayout()?.relocate(errors) ?? errors;
    },
    submission: () => source.submission(),
    restore: source.restore?.bind(source),
    locate: source.locate?.bind(source),
    remedy: source.remedy?.bind(source),
  };
}

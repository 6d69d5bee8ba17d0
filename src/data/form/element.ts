import { SundryError } from '../../core/errors/sundry-error.js';
import type { FormApi, XsdFormOptions } from '../xsd/api.js';
import { compileSchema } from '../xsd/model/compile.js';
import { parseXsd } from '../xsd/parse/parse-xsd.js';
import { XsdFormModel } from '../xsd/xsd-form.js';
import { Controller } from './controller.js';
import type { Source } from './parts.js';
import { DatatypeSource } from './sources/datatype-source.js';
import { XsdSource } from './sources/xsd-source.js';
import { Translator, type TranslationConfig } from './translations.js';
import type { FormSchema, SundryFormElement } from './types.js';
import { h } from './view/dom.js';
import { STYLES } from './view/styles.js';

const PROPERTIES = ['name', 'disabled', 'options', 'translations', 'schema'] as const;

function sourceOf(schema: FormSchema, options: XsdFormOptions | undefined): Source {
  const isFile = typeof schema === 'string' || ArrayBuffer.isView(schema) || 'byteLength' in schema;
  if (!isFile && 'descriptor' in schema) return new DatatypeSource(schema);
  return new XsdSource(
    new XsdFormModel(compileSchema('createXsdForm', isFile ? parseXsd(schema) : schema), options),
  );
}

// A class that extends HTMLElement cannot be declared where there is no DOM.
const createClass = () =>
  class extends HTMLElement implements SundryFormElement<FormApi> {
    static formAssociated = true;

    readonly #internals = this.attachInternals();
    readonly #fieldset = h('fieldset', { role: 'none' });
    #schema?: FormSchema;
    #options?: XsdFormOptions;
    #translations?: TranslationConfig;
    #controller?: Controller;
    readonly #onPress = () => this.matches(':focus-within') && this.#controller?.holdStill();

    constructor() {
      super();
      const root = this.attachShadow({ mode: 'open' });
      // Unlike a style element, this needs no exception in a Content-Security-Policy.
      const sheet = new CSSStyleSheet();
      sheet.replaceSync(STYLES);
      root.adoptedStyleSheets = [sheet];
      root.append(this.#fieldset);

      root.addEventListener('keydown', (event) => this.#submitOnEnter(event as KeyboardEvent));
      this.addEventListener('invalid', () => this.#controller?.showAll());
    }

    get schema() {
      return this.#schema;
    }

    set schema(schema) {
      if (schema !== this.#schema) this.#start(schema, this.#options);
    }

    get options() {
      return this.#options;
    }

    set options(options) {
      // A framework may pass an equal object at each render, which must not empty the form.
      if (JSON.stringify(options) !== JSON.stringify(this.#options))
        this.#start(this.#schema, options);
    }

    get translations() {
      return this.#translations;
    }

    set translations(translations) {
      const asText = (config: unknown) =>
        JSON.stringify(config, (_, part: unknown) =>
          typeof part === 'function' ? String(part) : part,
        );
      const isSame = asText(translations) === asText(this.#translations);
      this.#translations = translations;
      if (!this.#controller) return;
      this.#controller.view.words = new Translator(translations ?? undefined);
      if (!isSame) this.#controller.draw();
    }

    get api() {
      return this.#controller?.source.api;
    }

    get name() {
      return this.getAttribute('name') ?? '';
    }

    set name(name) {
      this.setAttribute('name', name);
    }

    get disabled() {
      return this.hasAttribute('disabled');
    }

    set disabled(disabled) {
      this.toggleAttribute('disabled', Boolean(disabled));
    }

    get form() {
      return this.#internals.form;
    }

    get validity() {
      this.#controller?.refresh();
      return this.#internals.validity;
    }

    get validationMessage() {
      this.#controller?.refresh();
      return this.#internals.validationMessage;
    }

    checkValidity() {
      this.#controller?.refresh();
      return this.#internals.checkValidity();
    }

    reportValidity() {
      this.#controller?.refresh();
      return this.#internals.reportValidity();
    }

    disconnectedCallback() {
      this.ownerDocument.removeEventListener('pointerdown', this.#onPress, true);
    }

    connectedCallback() {
      this.ownerDocument.addEventListener('pointerdown', this.#onPress, true);
      // What was set before the element was defined hides the setters.
      for (const name of PROPERTIES.filter((each) => Object.hasOwn(this, each))) {
        const value = this[name];
        Reflect.deleteProperty(this, name);
        Reflect.set(this, name, value);
      }
      this.#controller?.draw();
    }

    formDisabledCallback() {
      this.#controller?.refresh();
    }

    formResetCallback() {
      this.api?.clearForm();
    }

    formStateRestoreCallback(state: unknown) {
      if (state && typeof state === 'string') this.#controller?.source.restore?.(state);
    }

    #start(schema: FormSchema | undefined, options: XsdFormOptions | undefined) {
      const source = schema ? sourceOf(schema, options ?? undefined) : undefined;
      const mount = { element: this, internals: this.#internals, fieldset: this.#fieldset };
      [this.#schema, this.#options] = [schema, options];
      this.#controller?.stop();
      this.#fieldset.replaceChildren();
      this.#internals.setFormValue(null);
      this.#internals.setValidity({});
      this.#controller =
        source && new Controller(mount, source, new Translator(this.#translations ?? undefined));
      this.#controller?.draw();
    }

    /** Inputs in a shadow tree do not do this by themselves. */
    #submitOnEnter({ key, target, isComposing }: KeyboardEvent) {
      if (key !== 'Enter' || isComposing || !(target instanceof HTMLInputElement)) return;
      this.#controller?.refresh();
      const controls = [...(this.form?.elements ?? [])] as HTMLButtonElement[];
      controls.find(({ type }) => type === 'submit')?.click();
    }
  };

/**
 * Registers the form element. A name that is already registered is left as it is.
 *
 * @example
 * ```ts
 * defineSundryForm();
 * document.querySelector('sundry-form')!.schema = parseXsd(xsd);
 * ```
 */
export function defineSundryForm(tagName = 'sundry-form'): void {
  if (typeof customElements === 'undefined') {
    throw new SundryError('ERR_NO_DOM', 'defineSundryForm: custom elements need a browser', {
      status: 'FAILED_PRECONDITION',
    });
  }
  if (!customElements.get(tagName)) customElements.define(tagName, createClass());
}

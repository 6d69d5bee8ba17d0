import type { FormError } from '../xsd/fault.js';
import type { Source, ViewHost } from './parts.js';
import type { Translator } from './translations.js';
import { FormView } from './view/form-view.js';

// A document that takes longer than a frame to check is checked when the typing pauses.
const FRAME_MS = 16;
const PAUSE_MS = 300;

export interface Mount {
  readonly element: HTMLElement;
  readonly internals: ElementInternals;
  readonly fieldset: HTMLFieldSetElement;
}

/** Keeps one form's content, its drawing and the native form around it in step. */
export class Controller implements ViewHost {
  readonly view: FormView;
  readonly stop: () => void;
  private checked?: { revision: number; errors: FormError[]; submission: string };
  private isAnnounced = false;
  private isBusy = false;
  private isPressed = false;
  private isSlow = false;
  private timer?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly mount: Mount,
    readonly source: Source,
    words: Translator,
  ) {
    const { api } = source;
    this.view = new FormView(mount.fieldset, source, words, this);
    let seen = api.revision;
    const unsubscribe = api.subscribe(() => {
      const hasChanged = seen !== api.revision;
      seen = api.revision;
      if (!hasChanged) this.refresh();
      else if (!this.isBusy) this.changedByCode();
    });
    this.stop = () => {
      unsubscribe();
      this.isBusy = true;
    };
  }

  draw(): void {
    const { isConnected } = this.mount.element;
    if (isConnected) this.quietly(() => this.view.draw());
    this.refresh();
    if (this.isAnnounced || !isConnected) return;
    this.isAnnounced = true;
    // A listener that is added just after `schema` is set still hears of it.
    queueMicrotask(() => this.isBusy || this.send('ready'));
  }

  edit(change: () => void): void {
    this.quietly(change);
    clearTimeout(this.timer);
    if (this.isSlow) this.timer = setTimeout(() => this.refresh(), PAUSE_MS);
    else this.refresh();
    this.send('change');
  }

  /** Brings the errors that are shown, and all that a native form sees, up to date. */
  refresh(): void {
    if (this.isBusy) return;
    const { source, view } = this;
    const { api } = source;
    const { element, internals, fieldset } = this.mount;
    clearTimeout(this.timer);
    if (this.checked?.revision !== api.revision) {
      const start = performance.now();
      this.checked = {
        revision: api.revision,
        errors: source.errors?.() ?? api.errors(),
        submission: source.submission(),
      };
      this.isSlow = performance.now() - start > FRAME_MS;
    }
    fieldset.disabled = api.isDisabled() || element.matches(':disabled');
    internals.setFormValue(api.isDisabled() ? null : this.checked.submission);
    view.updateReadouts();
    if (!this.isPressed) view.errors.show(this.checked.errors);
    const error = api.isDisabled() ? undefined : this.firstError();
    if (!error) return internals.setValidity({});
    const anchor = view.controlAt(view.errors.pathOf(error));
    internals.setValidity({ customError: true }, view.errors.describe(error), anchor);
  }

  /** Shows every error, and opens the way to the first. */
  showAll(): void {
    this.refresh();
    const error = this.firstError();
    if (!error) return;
    this.view.errors.showsAll = true;
    this.view.errors.typingIn = undefined;
    this.quietly(() => this.view.reveal(error));
    this.refresh();
  }

  /** An error that appears as the focus leaves a field would move the button that is being pressed. */
  holdStill(): void {
    const { fieldset } = this.mount;
    const done = new AbortController();
    const options = { signal: done.signal, capture: true };
    const release = () => {
      done.abort();
      this.isPressed = false;
      setTimeout(() => this.refresh());
    };
    this.isPressed = true;
    // The list of a select takes the pointer, and sends no pointerup.
    fieldset.addEventListener(
      'change',
      ({ target }) => target instanceof HTMLSelectElement && release(),
      options,
    );
    for (const type of ['pointerup', 'pointercancel', 'keydown']) {
      fieldset.ownerDocument.addEventListener(type, release, options);
    }
  }

  private send(type: string): void {
    this.mount.element.dispatchEvent(
      new CustomEvent(type, { detail: this.source.api, bubbles: true }),
    );
  }

  /** Runs something that redraws, without answering the events that this causes. */
  private quietly(work: () => void): void {
    const before = this.isBusy;
    this.isBusy = true;
    try {
      work();
    } finally {
      this.isBusy = before;
    }
  }

  private changedByCode(): void {
    this.draw();
    if (this.source.api.isCleared) {
      this.view.errors.reset();
      this.refresh();
    }
    this.send('change');
  }

  private firstError(): FormError | undefined {
    const errors = this.checked?.errors ?? [];
    // A missing section is followed by its missing fields, which are what can be filled in.
    const isExplained = ({ path, rule }: FormError, next?: FormError) =>
      rule === 'minOccurs' && `${next?.path}/`.startsWith(`${path}/`);
    return errors.find((error, i) => !isExplained(error, errors[i + 1]));
  }
}

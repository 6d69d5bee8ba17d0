import { ListenerSet } from '../../core/async/listeners.js';

/** What all forms share: listeners, and being disabled. */
export abstract class FormState {
  /** Counts the changes of content. */
  revision = 0;
  /** Whether the last change emptied the form. */
  isCleared = false;
  private readonly listeners = new ListenerSet();
  private disabled = false;

  abstract errors(): unknown[];

  isValid(): boolean {
    return this.errors().length === 0;
  }

  isDisabled(): boolean {
    return this.disabled;
  }

  disableForm(): void {
    this.setDisabled(true);
  }

  enableForm(): void {
    this.setDisabled(false);
  }

  subscribe(listener: () => void): () => void {
    return this.listeners.add(listener, { action: 'subscribe' });
  }

  changed({ isCleared = false } = {}): void {
    this.isCleared = isCleared;
    this.revision++;
    this.listeners.emitOrThrow();
  }

  private setDisabled(disabled: boolean): void {
    if (disabled === this.disabled) return;
    this.disabled = disabled;
    this.listeners.emitOrThrow();
  }
}

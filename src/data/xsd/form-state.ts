import { checkFunction } from '../../core/checks/check.js';

/** What all forms share: listeners, and being disabled. */
export abstract class FormState {
  /** Counts the changes of content. */
  revision = 0;
  /** Whether the last change emptied the form. */
  isCleared = false;
  private readonly listeners = new Set<() => void>();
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
    checkFunction('subscribe', { listener });
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }

  changed({ isCleared = false } = {}): void {
    this.isCleared = isCleared;
    this.revision++;
    this.notify();
  }

  private setDisabled(disabled: boolean): void {
    if (disabled === this.disabled) return;
    this.disabled = disabled;
    this.notify();
  }

  private notify(): void {
    for (const listener of [...this.listeners]) listener();
  }
}

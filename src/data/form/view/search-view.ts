import type { Translator } from '../translations.js';
import { h } from './dom.js';
import type { Entry, FieldIndex } from './field-index.js';

interface SearchHost {
  readonly words: Translator;
  createIndex(): FieldIndex;
  pick(entry: Entry): void;
}

/** A combobox that finds a field by its name, and by those of the sections around it. */
export class SearchView {
  readonly element: HTMLElement;
  private readonly input = h('input', {
    id: 'search',
    part: 'control',
    type: 'text',
    role: 'combobox',
    autocomplete: 'off',
    'aria-autocomplete': 'list',
    'aria-controls': 'found',
    'aria-expanded': 'false',
  });
  private readonly list = h('ul', { id: 'found', role: 'listbox', hidden: true });
  private readonly status = h('p', { class: 'help', role: 'status' });
  private index?: FieldIndex;
  private found: Entry[] = [];
  private active = 0;

  constructor(private readonly host: SearchHost) {
    const { input, list } = this;
    const label = host.words.text('search');
    list.setAttribute('aria-label', host.words.text('found'));
    this.element = h(
      'div',
      { class: 'search', part: 'search' },
      h('label', { for: 'search', part: 'label' }, label),
      input,
      list,
      this.status,
    );
    input.addEventListener('input', () => this.search());
    input.addEventListener('keydown', (event) => this.onKey(event));
    input.addEventListener('blur', () => {
      this.index = undefined;
      this.show([]);
    });
    // The input keeps the focus while an option is pressed.
    list.addEventListener('mousedown', (event) => event.preventDefault());
  }

  private search(): void {
    const query = this.input.value.trim();
    this.show((this.index ??= this.host.createIndex()).find(query));
    if (query && this.found.length === 0)
      this.status.textContent = this.host.words.text('notFound');
  }

  private show(found: Entry[]): void {
    const options = found.map((entry, i) => {
      const trail = h('span', { class: 'trail' }, entry.trail.join(' › '));
      const option = h('li', { id: `found${i}`, role: 'option' }, entry.label, ' ', trail);
      option.addEventListener('click', () => this.host.pick(entry));
      return option;
    });
    this.found = found;
    this.status.textContent = '';
    this.list.replaceChildren(...options);
    this.list.hidden = found.length === 0;
    this.input.setAttribute('aria-expanded', String(found.length > 0));
    this.activate(0);
  }

  private activate(index: number): void {
    this.active = index;
    for (const [i, option] of [...this.list.children].entries())
      option.setAttribute('aria-selected', String(i === index));
    if (this.found.length > 0) this.input.setAttribute('aria-activedescendant', `found${index}`);
    else this.input.removeAttribute('aria-activedescendant');
  }

  private onKey(event: KeyboardEvent): void {
    const { found, active } = this;
    if (event.isComposing || !/^(Enter|Escape|Arrow(Up|Down))$/.test(event.key)) return;
    if (event.key === 'Escape' && found.length === 0) return;
    // Enter here must not submit the form around.
    event.stopPropagation();
    event.preventDefault();
    if (event.key === 'Escape') this.show([]);
    else if (found.length === 0) this.search();
    else if (event.key === 'Enter') this.host.pick(found[active]);
    else this.activate((active + found.length + (event.key === 'ArrowUp' ? -1 : 1)) % found.length);
  }
}

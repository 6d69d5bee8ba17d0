import { subjectOf, type RepeatPart } from '../parts.js';
import type { Canvas } from './canvas.js';
import { button, focusIn, h } from './dom.js';
import { PAGE_SIZE, type Page } from './layout.js';

/** The items of a repeat, a page at a time, with buttons to add and remove them. */
export class RepeatView {
  readonly element: HTMLElement;
  private readonly messages: HTMLElement;
  private readonly label: string;
  private readonly hasAddButton: boolean;

  constructor(
    private readonly canvas: Canvas,
    private readonly part: RepeatPart,
    { label, hasAddButton = true }: { label: string; hasAddButton?: boolean },
  ) {
    this.label = label;
    this.hasAddButton = hasAddButton && !part.isReadOnly;
    this.messages = canvas.messages();
    canvas.errors.register(part.path, { label, messages: this.messages });
    this.element = h('div', { class: 'repeat', role: 'group', 'aria-label': label });
    this.draw();
  }

  private get page(): Page {
    return this.canvas.layout.pageOf(this.part.path, this.part.count());
  }

  private draw(): void {
    const { part, label, messages } = this;
    const { words, host } = this.canvas;
    const count = part.count();
    const { from, to } = this.page;
    const add = () => host.edit(() => this.add());
    const children = [
      this.moreButton(from, { from: Math.max(from - PAGE_SIZE, 0), to }, from - 1),
      ...Array.from({ length: Math.min(to, count) - from }, (_, i) =>
        this.item(from + i, count > part.min && !part.isReadOnly),
      ),
      this.moreButton(count - to, { from, to: to + PAGE_SIZE }, to),
      this.hasAddButton &&
        count < part.max &&
        button(words.text('add', { label }), { class: 'add', 'data-path': part.path }, add),
      messages,
    ];
    this.element.replaceChildren(...children.filter((child) => child !== false));
  }

  private item(index: number, isRemovable: boolean): HTMLElement {
    const { words, host } = this.canvas;
    const item = this.part.item(index);
    const label =
      this.part.max > 1
        ? words.text('item', { label: words.label(item), number: index + 1 })
        : this.label;
    const attributes = { class: 'remove', 'aria-label': words.text('removeItem', { label }) };
    const remove = () => host.edit(() => this.remove(index));
    return h(
      'div',
      { class: 'item' },
      this.canvas.part(item, label),
      isRemovable && button(words.text('remove'), attributes, remove),
    );
  }

  private moreButton(count: number, page: Page, firstNew: number): HTMLElement | false {
    const turn = () => {
      this.turnTo(page, firstNew);
      this.canvas.host.refresh();
    };
    return count > 0 && button(this.canvas.words.text('showMore', { count }), {}, turn);
  }

  /** Draws a page, and moves the focus from the button that has gone to an item. */
  private turnTo(page: Page, focused: number): void {
    this.canvas.layout.setPage(this.part.path, page);
    this.draw();
    focusIn(
      this.element.querySelectorAll(':scope > .item')[focused - this.page.from] ?? this.element,
    );
  }

  add(): void {
    this.part.add();
    const index = this.part.count() - 1;
    const { from, to } = this.page;
    this.canvas.layout.want(this.part.path);
    this.canvas.layout.setOpen(subjectOf(this.part.item(index)), true);
    this.turnTo({ from: index > to ? index : from, to: Math.max(to, index + 1) }, index);
  }

  private remove(index: number): void {
    this.part.remove(index);
    this.canvas.layout.shiftAfter(this.part.path, index + 1);
    this.turnTo(this.page, Math.min(index, this.part.count() - 1));
  }
}

import { lineage } from './dom.js';

/** The items of a repeat that are drawn, from an index up to another. */
export interface Page {
  readonly from: number;
  readonly to: number;
}

export const PAGE_SIZE = 20;

/** What is open and how far each repeat is drawn, by path, so that it outlasts a redrawing. */
export class Layout {
  /** Only what is required, filled or wanted is drawn. */
  showsNeeded = false;
  private readonly wanted = new Set<string>();
  private opened = new Map<string, boolean>();
  private readonly pages = new Map<string, Page>();

  isWanted(path: string): boolean {
    return this.wanted.has(path);
  }

  /** Keeps a part, and those around it, in sight although they are empty. */
  want(path: string): void {
    for (const each of lineage(path)) this.wanted.add(each);
  }

  isOpen(path: string): boolean {
    return this.opened.get(path) ?? false;
  }

  setOpen(path: string, isOpen: boolean): void {
    this.opened.set(path, isOpen);
  }

  /** Opens a section, unless the user has closed it. */
  openAtFirst(path: string): void {
    if (!this.opened.has(path)) this.opened.set(path, true);
  }

  pageOf(repeat: string, count = Infinity): Page {
    const { from = 0, to = PAGE_SIZE } = this.pages.get(repeat) ?? {};
    return { from: from < count ? from : Math.max(count - PAGE_SIZE, 0), to };
  }

  setPage(repeat: string, page: Page): void {
    this.pages.set(repeat, page);
  }

  /** Opens every section, and turns to every page, on the way to a path. */
  reveal(target: string): void {
    this.want(target);
    for (const path of lineage(target)) {
      this.opened.set(path, true);
      const [, repeat, number] = /^(.*)\[(\d+)\]$/s.exec(path) ?? [];
      const index = +number - 1;
      const { from, to } = this.pageOf(repeat);
      if (index >= to || index < from)
        this.pages.set(repeat, { from: index, to: index + PAGE_SIZE });
    }
  }

  /** Renumbers what is open after an item, counted from 1, has been removed. */
  shiftAfter(repeat: string, removed: number): void {
    const entries = [...this.opened].flatMap(([path, isOpen]): [string, boolean][] => {
      const found = path.startsWith(repeat)
        ? /^\[(\d+)(.*)/s.exec(path.slice(repeat.length))
        : null;
      if (!found || +found[1] < removed) return [[path, isOpen]];
      return +found[1] === removed ? [] : [[`${repeat}[${+found[1] - 1}${found[2]}`, isOpen]];
    });
    this.opened = new Map(entries);
  }
}

type Child = Node | string | false | undefined;
type Attributes = Readonly<Record<string, string | number | boolean | undefined>>;

/** Makes an element. Strings become text nodes, so nothing is ever read as markup. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined && value !== false)
      element.setAttribute(name, value === true ? '' : String(value));
  }
  element.append(...(children.filter(Boolean) as (Node | string)[]));
  return element;
}

export function button(
  text: string,
  attributes: Attributes,
  onClick: () => void,
): HTMLButtonElement {
  const element = h('button', { type: 'button', part: 'button', ...attributes }, text);
  element.addEventListener('click', onClick);
  return element;
}

/** A name such as `schemeAgencyID`, with the places between its words where a line may break. */
export function breakable(label: string): Child[] {
  return label
    .split(/(?<=[a-z]{2})(?=[A-Z])/)
    .flatMap((word, i) => (i > 0 ? [h('wbr'), word] : word));
}

/** The first thing in an element that takes the focus. */
export function firstControl(element: Element | null | undefined): HTMLElement | undefined {
  return (
    element?.querySelector<HTMLElement>(
      ':is(summary, input, select, textarea, button):not([readonly])',
    ) ?? undefined
  );
}

export function focusIn(element: Element | null | undefined): void {
  firstControl(element)?.focus();
}

/** The paths of what holds a path, nearest first, and itself before them: `/a[1]/b`, `/a[1]`, `/a`, ``. */
export function lineage(path: string): string[] {
  const ends = [...path.matchAll(/\{[^}]*\}|[/[]/g)].filter(([found]) => found.length === 1);
  return [path, ...ends.map(({ index }) => path.slice(0, index)).reverse()];
}

import { escapeAttribute, NOT_XML } from '../../core/syntax/markup.js';

type Attributes = Readonly<Record<string, string | number | undefined>>;

/** About how wide a character of a label is, in pixels. */
export const CHARACTER_WIDTH = 7;

/** Text as XML. Characters that XML cannot hold become U+FFFD. */
export function escapeXml(text: string): string {
  return escapeAttribute(String(text).split(NOT_XML).join('\ufffd'));
}

/** A coordinate, to a hundredth of a pixel. */
export function pixels(value: number): string {
  return String(Math.round(value * 100) / 100);
}

/** An element. Its attributes are escaped here; `content` is markup. */
export function element(name: string, attributes: Attributes, content = ''): string {
  const pairs = Object.entries(attributes).map(([key, value]) => {
    if (value === undefined) return '';
    return ` ${key}="${typeof value === 'number' ? pixels(value) : escapeXml(value)}"`;
  });
  return `<${name}${pairs.join('')}>${content}</${name}>`;
}

/** Text at a point. It is centred there, unless `anchor` names an end. */
export function label(
  text: string,
  [x, y]: readonly number[],
  { anchor, angle, size }: { anchor?: 'start' | 'end'; angle?: number; size?: number } = {},
): string {
  const transform = angle && `rotate(${angle} ${pixels(x)} ${pixels(y)})`;
  const attributes = { x, y, transform, 'text-anchor': anchor, 'font-size': size };
  return text ? element('text', attributes, escapeXml(text)) : '';
}

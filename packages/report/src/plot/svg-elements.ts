import { Markup, markup } from '../page/markup';
import type { Label, Shape } from './plot';

export const FONT_PX = 12;
/** The mean advance of a letter in the widest of the usual sans-serif faces, DejaVu Sans. */
export const LETTER_PX = 6.8;
export const LINE_PX = 16;

const ANCHOR = { left: 'start', center: 'middle', right: 'end' } as const;

export const px = (pixels: number): number => Math.round(10 * pixels) / 10;

export const rectangle = (x: number, y: number, width: number, height: number): string =>
  `M${px(x)},${px(y)}h${px(width)}v${px(height)}h${px(-width)}Z`;

/** A shape holds no text of the user's, so its long path needs no escaping. */
export function shapeElement({ path, fill = 'none', stroke, width, opacity, cap, join, dash }: Shape): Markup {
  const attributes = Object.entries({
    stroke,
    'stroke-width': width,
    'stroke-linecap': cap,
    'stroke-linejoin': join,
    'stroke-dasharray': dash,
    [stroke && fill === 'none' ? 'stroke-opacity' : 'fill-opacity']: opacity,
  }).map(([name, value]) => (value === undefined ? '' : ` ${name}="${value}"`));
  return new Markup(`<path d="${path}" fill="${fill}"${attributes.join('')}/>`);
}

/** Text whose middle is at the height `y`. */
export const textElement = ({ text, x, y, align }: Label): Markup =>
  markup`<text x="${px(x)}" y="${px(y + 0.35 * FONT_PX)}" text-anchor="${ANCHOR[align]}">${text}</text>`;

import { type Content, type Markup, markup } from '../page/markup';
import { wrapped } from '../wording';
import type { ColourBar, Key, Plot } from './plot';
import { LETTER_PX, LINE_PX, px, rectangle, shapeElement, textElement } from './svg-elements';

const BAR_PX = 14;
const MAX_BAR_LENGTH_PX = 200;
const MIN_BAR_LENGTH_PX = 64;
const SAMPLE_PX = 24;

/** Drawn from the origin, rightwards and down. */
export interface Legend {
  content: Content;
  height: number;
}

function keyElement({ sample }: Key, lines: readonly string[], x: number, y: number): Markup {
  const texts = lines.map((text, i) => textElement({ text, x: SAMPLE_PX - 9, y: i * LINE_PX, align: 'left' }));
  return markup`<g transform="translate(${px(x + 9)},${px(y + LINE_PX / 2)})">${sample.map(shapeElement)}${texts}</g>`;
}

/** The keys in rows of this width, or one below the other. */
function keyRows(keys: readonly Key[], top: number, widthPx: number, stacked: boolean): Legend {
  let [x, y, bottom] = [0, top, top];
  const content = keys.map((key) => {
    const lines = wrapped(key.label, Math.floor((widthPx - SAMPLE_PX) / LETTER_PX));
    const ownPx = SAMPLE_PX + LETTER_PX * key.label.length;
    if (stacked || x + ownPx > widthPx) [x, y] = [0, bottom];
    const element = keyElement(key, lines, x, y);
    [x, bottom] = [x + ownPx + 10, Math.max(bottom, y + LINE_PX * lines.length + 2)];
    return element;
  });
  return { content, height: bottom };
}

/** A bar under its title, upright with its low end at the bottom, or level. */
function barElement({ title, colours, ticks }: ColourBar, top: number, length: number, upright: boolean): Markup {
  const [start, step] = [top + LINE_PX + (upright ? 10 : 2), length / colours.length];
  // Each step runs on to the bar's end and is covered by the next, so no seam shows.
  const steps = colours.map((fill, i) => {
    const rest = length - i * step;
    return { fill, path: upright ? rectangle(0, start, BAR_PX, rest) : rectangle(i * step, start, rest, BAR_PX) };
  });
  const labels = ticks.map(([place, text]) =>
    upright
      ? textElement({ text, x: BAR_PX + 4, y: start + (1 - place) * length, align: 'left' })
      : textElement({
          text,
          x: place * length,
          y: start + BAR_PX + 10,
          align: place === 0 ? 'left' : place === 1 ? 'right' : 'center',
        }),
  );
  return markup`${textElement({ text: title, x: 0, y: top + LINE_PX / 2, align: 'left' })}${steps.map(shapeElement)}${labels}`;
}

/** The bars and then the keys, in a column that is as high as the frame if they fit. */
export function legendBeside({ bars, keys, frame }: Plot, widthPx: number): Legend {
  const around = LINE_PX + 24;
  const free = (frame.height - keys.length * (LINE_PX + 2)) / bars.length - around;
  const length = Math.max(MIN_BAR_LENGTH_PX, Math.min(MAX_BAR_LENGTH_PX, free));
  const { content, height } = keyRows(keys, bars.length * (length + around), widthPx, true);
  return { content: [bars.map((bar, i) => barElement(bar, i * (length + around), length, true)), content], height };
}

export function legendBelow({ bars, keys }: Plot, widthPx: number): Legend {
  const each = 2 * LINE_PX + BAR_PX + 10;
  const { content, height } = keyRows(keys, bars.length * each, widthPx, false);
  return { content: [bars.map((bar, i) => barElement(bar, i * each, widthPx, false)), content], height };
}

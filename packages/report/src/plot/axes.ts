import type { Axis, Frame } from '../figures/frame';
import { type Markup, markup } from '../page/markup';
import type { ColourBar } from './plot';
import { LETTER_PX, LINE_PX, px, shapeElement, textElement } from './svg-elements';
import { ticksOf } from './ticks';

const TICK_PX = 5;
/** Below the frame: the ticks, their labels and the title. */
export const X_AXIS_PX = 46;

/** The y axis's title stands no further out than this, so that it stays in the picture. */
const Y_TITLE_MAX_PX = 68;

const longestPx = (ticks: ColourBar['ticks']): number =>
  LETTER_PX * Math.max(0, ...ticks.map(([, text]) => text.length));

/** As many as have room for their labels side by side. Where even a few have none, some go without. */
function levelTicks(axis: Axis, widthPx: number): ColourBar['ticks'] {
  for (let count = 8; ; count--) {
    const ticks = ticksOf(axis, count);
    const gapPx = ticks.length > 1 ? widthPx * (ticks[1][0] - ticks[0][0]) : widthPx;
    const every = Math.ceil((longestPx(ticks) + 10) / gapPx);
    if (every === 1 || count === 4) return ticks.map(([place, text], i) => [place, i % every === 0 ? text : '']);
  }
}

const uprightTicks = ({ y, height }: Frame): ColourBar['ticks'] => ticksOf(y, Math.max(2, Math.min(6, height / 32)));

/** Left of the frame: the ticks and their labels. */
export const yTicksPx = (frame: Frame): number => longestPx(uprightTicks(frame)) + 2 * TICK_PX;

/** The grid and both axes, about a frame whose top left corner is the origin and which has this margin on its right. */
export function axesOf(frame: Frame, rightPx: number): Markup {
  const { width, height } = frame;
  const xs = levelTicks(frame.x, width).map(([place, text]) => ({ x: px(place * width), text }));
  const ys = uprightTicks(frame).map(([place, text]) => ({ y: px((1 - place) * height), text }));
  const grid = [...xs.map(({ x }) => `M${x},0V${height}`), ...ys.map(({ y }) => `M0,${y}H${width}`)];
  const ticks = [...xs.map(({ x }) => `M${x},${height}v${TICK_PX}`), ...ys.map(({ y }) => `M0,${y}h-${TICK_PX}`)];
  const hasRoom = ({ x, text }: (typeof xs)[number]): boolean => x + (LETTER_PX * text.length) / 2 < width + rightPx;
  return markup`${shapeElement({ path: grid.join(''), stroke: '#e8e8e8' })}
${shapeElement({ path: `M0,0V${height}H${width}${ticks.join('')}`, stroke: '#888' })}
${xs.filter(hasRoom).map((tick) => textElement({ ...tick, y: height + 14, align: 'center' }))}
${ys.map((tick) => textElement({ ...tick, x: -TICK_PX - 2, align: 'right' }))}
${textElement({ text: frame.x.title, x: width / 2, y: height + 33, align: 'center' })}
<g transform="rotate(-90)">${textElement({ text: frame.y.title, x: -height / 2, y: -Math.min(yTicksPx(frame) + LINE_PX, Y_TITLE_MAX_PX), align: 'center' })}</g>`;
}

// A plot as SVG, in two layouts of the same marks: a wide one, and one whose text keeps its size on a phone.
import { sum } from '@driftbeam/numerics';
import { COLOUR } from '../figures/chart';
import { type Frame, FRAME_WIDTH_PX } from '../figures/frame';
import { type Content, type Markup, markup } from '../page/markup';
import { wrapped } from '../wording';
import { axesOf, X_AXIS_PX, yTicksPx } from './axes';
import { type Legend, legendBelow, legendBeside } from './legend';
import type { Plot } from './plot';
import { FONT_PX, LETTER_PX, px, shapeElement, textElement } from './svg-elements';

/** Fixed margins keep the figures of a page in line. */
const WIDE = { left: 76, right: 164, gap: 14 };
/** The width of a small phone's screen, less the page's margins. */
const NARROW = { width: 340, right: 10, gap: 4, maxHeight: 260 };
const TITLE = { size: 13, line: 18, letter: 1.24 * LETTER_PX };

interface Layout {
  width: number;
  /** The frame at its size in this layout, and its distance from the left edge. */
  frame: Frame;
  left: number;
  titleLeft: number;
  /** Lines between the titles and the frame. */
  subtitles: string[];
  /** With its place from the frame's top left corner. */
  legend: Legend & { x: number; y: number };
}

/** The marks, stretched to the layout's frame. Lines and dots keep their thickness. */
function marksOf({ marks, frame: own, inside }: Plot, { width, height }: Frame, clipId: string): Markup {
  const shapes = marks.map(shapeElement);
  const fitted: Content =
    width === own.width
      ? shapes
      : markup`<style>.fitted path{vector-effect:non-scaling-stroke}</style><g class="fitted" transform="scale(${width / own.width},${height / own.height})">${shapes}</g>`;
  return inside
    ? markup`${fitted}`
    : markup`<clipPath id="${clipId}"><rect width="${width}" height="${height}"/></clipPath><g clip-path="url(#${clipId})">${fitted}</g>`;
}

/** A plot as it is drawn from the top left corner of its own area. */
interface Panel {
  width: number;
  height: number;
  content: Markup;
}

function panelOf(plot: Plot, { width, frame, left, titleLeft, subtitles, legend }: Layout, index = 0): Panel {
  const titles = plot.titles.flatMap((title) => wrapped(title, Math.floor((width - titleLeft) / TITLE.letter)));
  const top = 16 + TITLE.line * (titles.length + subtitles.length);
  const height = Math.ceil(top + Math.max(frame.height + X_AXIS_PX, legend.y + legend.height + 4));
  const lines = [...titles, ...subtitles].map((text, i) =>
    textElement({ text, x: titleLeft, y: 14 + i * TITLE.line, align: 'left' }),
  );
  const content = markup`<g font-size="${TITLE.size}" font-weight="bold">${lines.slice(0, titles.length)}</g>${lines.slice(titles.length)}
<g transform="translate(${px(left)},${top})">
${plot.axes ? axesOf(frame, width - left - frame.width) : ''}
${marksOf(plot, frame, `frame${index || ''}`)}
${plot.labels.map(textElement)}
<g transform="translate(${px(legend.x)},${px(legend.y)})">${legend.content}</g>
</g>`;
  return { width, height, content };
}

/** The panels, one below the other. */
function svgOf(panels: readonly Panel[]): string {
  const heightOf = (some: readonly Panel[]): number => sum(some.map((panel) => panel.height));
  const [width, height] = [Math.max(...panels.map((panel) => panel.width)), heightOf(panels)];
  const { text } =
    markup`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="sans-serif" font-size="${FONT_PX}" fill="${COLOUR.black}">
<rect width="${width}" height="${height}" fill="white"/>
${panels.map(({ content }, i) => (i === 0 ? content : markup`\n<g transform="translate(0,${heightOf(panels.slice(0, i))})">${content}</g>`))}
</svg>`;
  // XML cannot hold these characters, escaped or not.
  return text.replace(/[^\n -~\u00a0-\ufffd]/g, ' ');
}

/** For a file, a desktop and paper. Several plots stand one below the other, with their frames in line. */
export function wideSvg(...plots: Plot[]): string {
  const left = Math.max(WIDE.left, ...plots.map(({ frame }) => (frame.y.names ? yTicksPx(frame) : 0)));
  const layoutOf = (plot: Plot): Layout => ({
    width: left + FRAME_WIDTH_PX + WIDE.right,
    frame: plot.frame,
    left,
    titleLeft: left,
    subtitles: [],
    legend: { ...legendBeside(plot, WIDE.right - WIDE.gap), x: plot.frame.width + WIDE.gap, y: 0 },
  });
  return svgOf(plots.map((plot, i) => panelOf(plot, layoutOf(plot), i)));
}

/** For a phone's browser: the y axis's title goes above, and the legend below. Undefined for a scene, whose labels could not follow it. */
export function narrowSvg(plot: Plot): string | undefined {
  if (!plot.axes) return undefined;
  const own = plot.frame;
  const upright = { ...own, height: Math.min(own.height, NARROW.maxHeight) };
  const left = yTicksPx(upright);
  const width = Math.floor(NARROW.width - left - NARROW.right);
  const frame = {
    ...own,
    y: { ...own.y, title: '' },
    width,
    height: own.equalScales ? px((own.height * width) / own.width) : upright.height,
  };
  const legend = legendBelow(plot, NARROW.width - 2 * NARROW.gap);
  return svgOf([
    panelOf(plot, {
      width: NARROW.width,
      frame,
      left,
      titleLeft: NARROW.gap,
      subtitles: own.y.title ? [`↑ ${own.y.title}`] : [],
      legend: { ...legend, x: NARROW.gap - left, y: frame.height + X_AXIS_PX },
    }),
  ]);
}

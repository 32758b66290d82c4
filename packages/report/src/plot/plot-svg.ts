// A plot as SVG, in two layouts of the same marks: a wide one, and one whose text keeps its size on a phone.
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
function marksOf({ marks, frame: own, inside }: Plot, { width, height }: Frame): Markup {
  const shapes = marks.map(shapeElement);
  const fitted: Content =
    width === own.width
      ? shapes
      : markup`<style>.fitted path{vector-effect:non-scaling-stroke}</style><g class="fitted" transform="scale(${width / own.width},${height / own.height})">${shapes}</g>`;
  return inside
    ? markup`${fitted}`
    : markup`<clipPath id="frame"><rect width="${width}" height="${height}"/></clipPath><g clip-path="url(#frame)">${fitted}</g>`;
}

function draw(plot: Plot, { width, frame, left, titleLeft, subtitles, legend }: Layout): string {
  const titles = plot.titles.flatMap((title) => wrapped(title, Math.floor((width - titleLeft) / TITLE.letter)));
  const top = 16 + TITLE.line * (titles.length + subtitles.length);
  const height = Math.ceil(top + Math.max(frame.height + X_AXIS_PX, legend.y + legend.height + 4));
  const lines = [...titles, ...subtitles].map((text, i) =>
    textElement({ text, x: titleLeft, y: 14 + i * TITLE.line, align: 'left' }),
  );
  const { text } =
    markup`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="sans-serif" font-size="${FONT_PX}" fill="${COLOUR.black}">
<rect width="${width}" height="${height}" fill="white"/>
<g font-size="${TITLE.size}" font-weight="bold">${lines.slice(0, titles.length)}</g>${lines.slice(titles.length)}
<g transform="translate(${px(left)},${top})">
${plot.axes ? axesOf(frame, width - left - frame.width) : ''}
${marksOf(plot, frame)}
${plot.labels.map(textElement)}
<g transform="translate(${px(legend.x)},${px(legend.y)})">${legend.content}</g>
</g>
</svg>`;
  // XML cannot hold these characters, escaped or not.
  return text.replace(/[^\n -~\u00a0-\ufffd]/g, ' ');
}

/** For a file, a desktop and paper. */
export function wideSvg(plot: Plot): string {
  const { frame } = plot;
  return draw(plot, {
    width: WIDE.left + FRAME_WIDTH_PX + WIDE.right,
    frame,
    left: WIDE.left,
    titleLeft: WIDE.left,
    subtitles: [],
    legend: { ...legendBeside(plot, WIDE.right - WIDE.gap), x: frame.width + WIDE.gap, y: 0 },
  });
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
  return draw(plot, {
    width: NARROW.width,
    frame,
    left,
    titleLeft: NARROW.gap,
    subtitles: [`↑ ${own.y.title}`],
    legend: { ...legend, x: NARROW.gap - left, y: frame.height + X_AXIS_PX },
  });
}

// The colours and series of all figures, and the Vega form that a comparison's figures take.
import type { Axis as VegaAxis, Legend, Mark, Scale, Spec } from 'vega';
import { type Axis, dotPath, type Frame, holds, linePath, type Points } from './frame';

/** Okabe and Ito's colours, which stay apart under each common kind of colour blindness. */
export const COLOUR = {
  blue: '#0072b2',
  vermilion: '#d55e00',
  green: '#009e73',
  purple: '#cc79a7',
  orange: '#e69f00',
  sky: '#56b4e9',
  black: '#1a1a1a',
  grey: '#808080',
} as const;

export interface Series extends Points {
  /** Its entry in the legend, if it is to have one. */
  label?: string;
  colour: string;
  /** The points of an `area` are its outline. */
  style: 'line' | 'dashed' | 'dots' | 'squares' | 'area';
  /** Of the line or the dot, in pixels. */
  width: number;
}

export interface Layers {
  marks: Mark[];
  data?: Spec['data'];
  scales?: Scale[];
  legends?: Legend[];
  /** Set if the marks stay inside the frame. Clipping them would double the time to draw the PNG. */
  inside?: boolean;
}

export const PADDING = { left: 76, right: 164, top: 34, bottom: 48 } as const;

export const DASH = [5, 4];
export const isLine = ({ style }: Series): boolean => style === 'line' || style === 'dashed';

/** A dot needs one point, and a line two in a row. */
export const isVisible = (series: Series): boolean =>
  Array.from(series.y).some((y, i, all) => Number.isFinite(isLine(series) ? y + all[i + 1] : y));

function seriesMark(frame: Frame, series: Series): Mark {
  return {
    type: 'path',
    encode: {
      enter: {
        path: { value: (isLine(series) || series.style === 'area' ? linePath : dotPath)(frame, series) },
        stroke: { value: series.colour },
        strokeWidth: { value: series.width },
        strokeCap: { value: series.style === 'squares' ? 'square' : 'round' },
        strokeJoin: { value: 'round' },
        ...(series.style === 'area' && { fill: { value: series.colour }, stroke: { value: null } }),
        ...(series.style === 'dashed' && { strokeDash: { value: DASH } }),
      },
    },
  };
}

const SYMBOL = { line: 'stroke', dashed: 'stroke', dots: 'circle', squares: 'square', area: 'square' } as const;

/** One path for each series, with a legend of those that have a label. */
export function seriesLayers(frame: Frame, all: readonly Series[]): Layers {
  const drawn = all.filter(isVisible);
  const keyed = drawn.filter((series) => series.label !== undefined);
  const marks = drawn.map((series) => seriesMark(frame, series));
  const inside = drawn.every((series) => holds(frame, series));
  if (keyed.length === 0) return { marks, inside };
  const domain = keyed.map((_, i) => i);
  const key = (name: string, pick: (series: Series) => unknown): Scale =>
    ({ name, type: 'ordinal', domain, range: keyed.map(pick) }) as Scale;
  return {
    marks,
    inside,
    scales: [
      key('label', (series) => series.label),
      key('colour', (series) => series.colour),
      key('symbol', (series) => SYMBOL[series.style]),
      key('size', (series) => (isLine(series) ? 400 : Math.max(series.width, series.style === 'area' ? 12 : 6) ** 2)),
      key('weight', (series) => (isLine(series) ? series.width : 0)),
      key('dash', (series) => (series.style === 'dashed' ? DASH : [1, 0])),
    ],
    legends: [
      {
        fill: 'colour',
        stroke: 'colour',
        shape: 'symbol',
        size: 'size',
        strokeWidth: 'weight',
        strokeDash: 'dash',
        encode: { labels: { update: { text: { scale: 'label', field: 'value' } } } },
      },
    ],
  };
}

function scaleOf(name: string, { range, time }: Axis, extent: 'width' | 'height'): Scale {
  return time
    ? { name, type: 'utc', domain: range.map((timeS) => 1000 * timeS), range: extent }
    : { name, type: 'linear', domain: range, range: extent, zero: false };
}

function axisOf(scale: string, { title, range, time }: Axis, orient: 'bottom' | 'left'): VegaAxis {
  const spanS = range[1] - range[0];
  const format = spanS > 10 * 86_400 ? '%Y-%m-%d' : spanS > 86_400 ? '%m-%d %H:%M' : spanS > 600 ? '%H:%M' : '%H:%M:%S';
  return { scale, orient, title, tickCount: orient === 'left' ? 6 : 8, labelOverlap: true, ...(time && { format }) };
}

/** The axes and style that all figures share, around layers that are clipped to the frame. */
export function chartSpec(title: string, frame: Frame, ...layers: Layers[]): Spec {
  return {
    width: frame.width,
    height: frame.height,
    // Fixed margins keep the figures of a page in line, and spare Vega a second layout.
    autosize: 'none',
    padding: PADDING,
    background: 'white',
    config: {
      axis: {
        grid: true,
        gridColor: '#e8e8e8',
        labelFontSize: 12,
        titleFontSize: 13,
        titleFontWeight: 400,
        titlePadding: 8,
      },
      axisLeft: { titleX: -56 },
      legend: {
        labelFontSize: 12,
        titleFontSize: 12,
        titleFontWeight: 400,
        labelLimit: 215,
        clipHeight: 14,
        rowPadding: 3,
        offset: 14,
      },
    },
    data: layers.flatMap((layer) => layer.data ?? []),
    scales: [
      scaleOf('x', frame.x, 'width'),
      scaleOf('y', frame.y, 'height'),
      ...layers.flatMap((layer) => layer.scales ?? []),
    ],
    axes: [axisOf('x', frame.x, 'bottom'), axisOf('y', frame.y, 'left')],
    legends: layers.flatMap((layer) => layer.legends ?? []),
    marks: [
      {
        type: 'group',
        encode: {
          enter: {
            width: { value: frame.width },
            height: { value: frame.height },
            clip: { value: !layers.every((layer) => layer.inside) },
          },
        },
        marks: layers.flatMap((layer) => layer.marks),
      },
      // Vega overrates the length of an axis title, and would lift a title of its own out of a low figure.
      {
        type: 'text',
        encode: {
          enter: {
            text: { value: title },
            y: { value: -13 },
            fontSize: { value: 14 },
            fontWeight: { value: 'bold' },
            limit: { value: frame.width + 300 },
          },
        },
      },
    ],
  };
}

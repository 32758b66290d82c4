// A figure as plain data: marks in the pixels of its frame, and the legends that explain them.
import { DASH, isLine, isVisible, type Series } from '../figures/chart';
import { dotPath, type Frame, holds, linePath } from '../figures/frame';

/** Sizes are in pixels. */
export interface Paint {
  fill?: string;
  stroke?: string;
  width?: number;
  opacity?: number;
  cap?: 'round' | 'square';
  join?: 'round' | 'bevel';
  dash?: readonly number[];
}

export type Shape = Paint & { path: string };

export interface Label {
  text: string;
  x: number;
  y: number;
  align: 'left' | 'center' | 'right';
}

/** An entry of the legend. Its sample is drawn about the origin, at most 18 pixels wide. */
export interface Key {
  label: string;
  sample: Shape[];
}

export interface ColourBar {
  title: string;
  /** For even steps, from the low end. */
  colours: readonly string[];
  /** Each with its place along the bar, from 0 to 1. */
  ticks: [place: number, text: string][];
}

export interface Layers {
  marks: Shape[];
  labels?: Label[];
  keys?: Key[];
  bars?: ColourBar[];
  /** Set if the marks stay inside the frame. Clipping them would double the time to draw the PNG. */
  inside?: boolean;
}

export interface Plot extends Required<Layers> {
  /** One line each, from the top. */
  titles: string[];
  frame: Frame;
  /** False for a scene that draws its own. */
  axes: boolean;
}

export const SAMPLE = { line: 'M-8,0H8', dot: 'M0,0h.01', area: 'M-7,-6H7V6H-7Z' } as const;

function paintOf({ style, colour, width }: Series): Paint {
  if (style === 'area') return { fill: colour };
  const dash = style === 'dashed' ? DASH : undefined;
  return { stroke: colour, width, cap: style === 'squares' ? 'square' : 'round', join: 'round', dash };
}

function sampleOf(series: Series): Shape {
  const paint = paintOf(series);
  if (series.style === 'area') return { ...paint, path: SAMPLE.area };
  return isLine(series)
    ? { ...paint, path: SAMPLE.line }
    : { ...paint, path: SAMPLE.dot, width: Math.max(series.width, 6) };
}

/** One path for each series, with a legend of those that have a label. */
export function seriesLayers(frame: Frame, all: readonly Series[]): Layers {
  const drawn = all.filter(isVisible);
  return {
    marks: drawn.map((series) => ({
      ...paintOf(series),
      path: (isLine(series) || series.style === 'area' ? linePath : dotPath)(frame, series),
    })),
    keys: drawn.flatMap((series) => (series.label ? { label: series.label, sample: [sampleOf(series)] } : [])),
    inside: drawn.every((series) => holds(frame, series)),
  };
}

/** The layers in one frame, the first at the bottom. */
export const plotOf = (title: string, frame: Frame, ...layers: Layers[]): Plot => ({
  titles: [title],
  frame,
  axes: true,
  marks: layers.flatMap((layer) => layer.marks),
  labels: layers.flatMap((layer) => layer.labels ?? []),
  keys: layers.flatMap((layer) => layer.keys ?? []),
  bars: layers.flatMap((layer) => layer.bars ?? []),
  inside: layers.every((layer) => layer.inside),
});

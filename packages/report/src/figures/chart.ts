// The colours and series of all figures.
import type { Points } from './frame';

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

export const DASH = [5, 4];
export const isLine = ({ style }: Series): boolean => style === 'line' || style === 'dashed';

/** A dot needs one point, and a line two in a row. */
export const isVisible = (series: Series): boolean =>
  Array.from(series.y).some((y, i, all) => Number.isFinite(isLine(series) ? y + all[i + 1] : y));
